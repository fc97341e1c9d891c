/* The extension module: the C API over Python buffers. The package checks types and shapes and
 * words the errors; this layer makes sure of every length, so that no call can leave its arrays. */
#ifndef SIMDCLIP_PYTHON_NATIVE_H
#define SIMDCLIP_PYTHON_NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <simdclip/simdclip.h>

/* ---- loans.c --------------------------------------------------------------------------------- */

enum { MAX_LOANS = 24 };

/* The buffers that one call holds. After a failure, borrowing does nothing until the release. */
typedef struct loans {
    Py_buffer views[MAX_LOANS];
    int count;
    bool failed;
} loans;

/* A one-dimensional array, measured in elements. None gives NULL data. */
typedef struct vector {
    void *data;
    size_t length, stride;
} vector;

/* `access` is PyBUF_SIMPLE or PyBUF_WRITABLE, with PyBUF_STRIDES if gaps are allowed. */
vector borrow(loans *loans, PyObject *object, size_t item_size, int access);

/* A contiguous array of at least one int64_t, and its two members in a struct of the C API. */
vector borrow_offsets(loans *loans, PyObject *object, int access);
#define LEVEL_MEMBERS(offsets) (offsets).data, (offsets).length - 1

/* A writable contiguous array of at least `length` elements, or NULL for None. */
void *borrow_output(loans *loans, PyObject *object, size_t item_size, size_t length);

/* Raises ValueError unless `condition` holds. */
void require(loans *loans, bool condition, const char *message);

/* Whether `count` + 1 offsets never fall, and lie from 0 to `end`. */
bool are_offsets(const int64_t *offsets, size_t count, size_t end);

/* Returns false if an exception is set. */
bool release(loans *loans);

/* ---- convert.c ------------------------------------------------------------------------------- */

/* Converters for "O&". */
int to_window(PyObject *object, void *address);
int to_options(PyObject *object, void *address);
int to_type(PyObject *object, void *address);

size_t type_size(simdclip_type type);

/* Raises ValueError unless a vertex can be of this type and size. */
bool is_vertex(simdclip_type type, Py_ssize_t dimensions);

/* Raises the exception for a failed call, and returns NULL. */
PyObject *raise_status(simdclip_status status, const simdclip_result *result);

/* (fits, count, vertex_count, byte_count, invalid, ring_count, part_count), or the exception. */
PyObject *batch_outcome(simdclip_status status, const simdclip_result *result);

/* ---- windows.c ------------------------------------------------------------------------------- */

/* From (coordinates, ring offsets, part offsets). The values of the offsets are not checked. */
simdclip_rings borrow_rings(loans *loans, PyObject *tuple);

/* ---- layers.c -------------------------------------------------------------------------------- */

/* The layer in a capsule, whose vertices must have `width` numbers, or NULL for None. */
const simdclip_layer *borrow_layer(loans *loans, PyObject *capsule, size_t width);

/* ---- The module's functions, typed in _native.pyi -------------------------------------------- */

#define POLYGON_CAPSULE "simdclip.polygon"
#define GRID_CAPSULE "simdclip.grid"
#define ZONES_CAPSULE "simdclip.zones"

PyObject *create_polygon(PyObject *module, PyObject *arguments);
PyObject *polygon_is_convex(PyObject *module, PyObject *capsule);
PyObject *create_grid(PyObject *module, PyObject *arguments);
PyObject *create_zones(PyObject *module, PyObject *arguments);
PyObject *create_layer(PyObject *module, PyObject *arguments);
PyObject *clip_segments(PyObject *module, PyObject *arguments);
PyObject *clip_vertices(PyObject *module, PyObject *arguments);
PyObject *clip_wkb(PyObject *module, PyObject *tuple);
PyObject *survey_wkb(PyObject *module, PyObject *arguments);
PyObject *part_with_gaps(PyObject *module, PyObject *arguments);
PyObject *reproject(PyObject *module, PyObject *arguments);
PyObject *web_tile_axis(PyObject *module, PyObject *arguments);
PyObject *stream_schema(PyObject *module, PyObject *capsule);
PyObject *without_secrets(PyObject *module, PyObject *bytes);
PyObject *joined_name(PyObject *module, PyObject *arguments);
PyObject *find_coordinates(PyObject *module, PyObject *arguments);

#endif
