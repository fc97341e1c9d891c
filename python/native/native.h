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

/* What every kind of clip is given. */
typedef struct request {
    simdclip_window window;
    simdclip_options options;
    bool watches_signals;
} request;

/* Converters for "O&". */
int to_request(PyObject *object, void *address);
int to_type(PyObject *object, void *address);

size_t type_size(simdclip_type type);

/* Raises the exception for a failed call, and returns NULL. */
PyObject *raise_status(simdclip_status status, const simdclip_result *result);

/* (fits, count, vertex_count, byte_count, invalid, ring_count, part_count), or the exception. */
PyObject *batch_outcome(simdclip_status status, const simdclip_result *result);

/* ---- interrupt.c ----------------------------------------------------------------------------- */

/* A call of the library, made without the GIL. */
typedef struct unlocked_call {
    PyThreadState *thread;
    simdclip_interrupt interrupt;
    double next_check; /* by the monotonic clock; 0 until the library first polls */
    bool has_raised;
} unlocked_call;

/* Releases the GIL, and sets the interrupt of the options. Only the main thread may watch for
 * signals: no other runs their handlers, and one that asks for the GIL at exit never returns. */
void begin_call(unlocked_call *call, simdclip_options *options, bool watches_signals);

/* Takes the GIL again. If a signal's handler has raised an exception, the loans fail with it. */
void end_call(unlocked_call *call, loans *loans);

/* ---- pages.c --------------------------------------------------------------------------------- */

/* As the function of a simdclip_allocator. It does not need the GIL. */
void *resize_block(void *block, size_t old_size, size_t new_size);

/* ---- answer.c -------------------------------------------------------------------------------- */

extern PyTypeObject block_type;

/* Clips unless the loans have failed, and releases them. `wishes` says whether source, flags and t
 * are wanted. Gives what _native.pyi calls an Answer. */
PyObject *clip_to_answer(request *request, const simdclip_input *input, PyObject *wishes,
                         loans *loans);

/* ---- ragged.c -------------------------------------------------------------------------------- */

/* Polylines or areas, from the tuple (values, *levels of offsets). */
simdclip_input borrow_vertices(loans *loans, simdclip_type type, size_t width, PyObject *arrays);

/* ---- windows.c ------------------------------------------------------------------------------- */

/* From (coordinates, ring offsets, part offsets). The values of the offsets are not checked. */
simdclip_rings borrow_rings(loans *loans, PyObject *tuple);

/* ---- layers.c -------------------------------------------------------------------------------- */

/* The layer in a capsule, whose vertices must have `width` numbers. */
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
PyObject *clip_wkb(PyObject *module, PyObject *arguments);
PyObject *clip_segments_into(PyObject *module, PyObject *arguments);
PyObject *clip_vertices_into(PyObject *module, PyObject *arguments);
PyObject *group_pieces(PyObject *module, PyObject *arguments);
PyObject *survey_wkb(PyObject *module, PyObject *arguments);
PyObject *find_traits(PyObject *module, PyObject *arguments);
PyObject *part_with_gaps(PyObject *module, PyObject *arguments);
PyObject *reproject(PyObject *module, PyObject *arguments);
PyObject *web_tile_axis(PyObject *module, PyObject *arguments);
PyObject *stream_schema(PyObject *module, PyObject *capsule);
PyObject *without_secrets(PyObject *module, PyObject *bytes);
PyObject *joined_name(PyObject *module, PyObject *arguments);
PyObject *find_coordinates(PyObject *module, PyObject *arguments);

#endif
