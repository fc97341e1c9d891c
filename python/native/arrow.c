/* Reads the schema of an Arrow stream. PyArrow imports a stream's arrays but drops the field
 * metadata, where GeoArrow keeps the geometry type and the CRS. */
#include "native.h"

/* The layouts that the Arrow C data and stream interfaces fix. */
typedef struct arrow_schema {
    const char *format, *name, *metadata;
    int64_t flags, child_count;
    struct arrow_schema **children, *dictionary;
    void (*release)(struct arrow_schema *);
    void *private_data;
} arrow_schema;

typedef struct arrow_stream {
    int (*get_schema)(struct arrow_stream *, arrow_schema *);
    int (*get_next)(struct arrow_stream *, void *);
    const char *(*get_last_error)(struct arrow_stream *);
    void (*release)(struct arrow_stream *);
    void *private_data;
} arrow_stream;

static void free_schema(arrow_schema *schema) {
    if (schema->release != NULL) {
        schema->release(schema);
    }
    PyMem_Free(schema);
}

static void destroy_schema(PyObject *capsule) {
    free_schema(PyCapsule_GetPointer(capsule, "arrow_schema"));
}

PyObject *stream_schema(PyObject *Py_UNUSED(module), PyObject *capsule) {
    arrow_stream *stream = PyCapsule_GetPointer(capsule, "arrow_array_stream");
    if (stream == NULL) {
        return NULL;
    }
    if (stream->release == NULL) {
        return PyErr_Format(PyExc_ValueError, "the Arrow stream has been used up");
    }
    arrow_schema *schema = PyMem_Calloc(1, sizeof *schema);
    if (schema == NULL) {
        return PyErr_NoMemory();
    }
    if (stream->get_schema(stream, schema) != 0) {
        const char *cause = stream->get_last_error(stream);
        PyMem_Free(schema);
        return PyErr_Format(PyExc_OSError, "the Arrow stream gave no schema: %s",
                            cause != NULL ? cause : "no cause given");
    }
    PyObject *result = PyCapsule_New(schema, "arrow_schema", destroy_schema);
    if (result == NULL) {
        free_schema(schema);
    }
    return result;
}
