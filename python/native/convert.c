#include "native.h"

/* (shape, (xmin, ymin, zmin, xmax, ymax, zmax), capsule or None). The tuple keeps the capsule
 * alive. */
static int to_window(PyObject *object, void *address) {
    simdclip_window *window = address;
    *window = (simdclip_window){0};
    int shape;
    PyObject *prepared;
    if (!PyArg_ParseTuple(object, "i(dddddd)O", &shape, &window->xmin, &window->ymin, &window->zmin,
                          &window->xmax, &window->ymax, &window->zmax, &prepared)) {
        return 0;
    }
    window->shape = (simdclip_shape)shape;
    if (shape == SIMDCLIP_POLYGON) {
        window->polygon = PyCapsule_GetPointer(prepared, POLYGON_CAPSULE);
    } else if (shape == SIMDCLIP_GRID) {
        window->grid = PyCapsule_GetPointer(prepared, GRID_CAPSULE);
    } else if (shape == SIMDCLIP_ZONES) {
        window->zones = PyCapsule_GetPointer(prepared, ZONES_CAPSULE);
    }
    return PyErr_Occurred() == NULL;
}

/* (algorithm, isa or None, keep, edges, threads, infinite, join_rings, whole_by_index, keep_misses)
 */
static int to_options(PyObject *object, void *address) {
    const char *algorithm;
    const char *isa;
    int keep;
    int edges;
    int threads;
    int infinite;
    int join_rings;
    int whole_by_index;
    int keep_misses;
    if (!PyArg_ParseTuple(object, "sziiipppp", &algorithm, &isa, &keep, &edges, &threads, &infinite,
                          &join_rings, &whole_by_index, &keep_misses)) {
        return 0;
    }
    simdclip_options *options = address;
    *options = (simdclip_options){.keep = (simdclip_keep)keep,
                                  .edges = (simdclip_edges)edges,
                                  .threads = (uint32_t)threads,
                                  .infinite = infinite != 0,
                                  .join_rings = join_rings != 0,
                                  .whole_by_index = whole_by_index != 0,
                                  .keep_misses = keep_misses != 0};
    simdclip_result result;
    simdclip_status status = simdclip_algorithm_from_name(algorithm, &options->algorithm, &result);
    if (status == SIMDCLIP_OK && isa != NULL) {
        status = simdclip_isa_from_name(isa, &options->isa, &result);
    }
    if (status != SIMDCLIP_OK) {
        raise_status(status, &result);
    }
    return status == SIMDCLIP_OK;
}

/* (window, options, whether this is the main thread) */
int to_request(PyObject *object, void *address) {
    request *call = address;
    int is_main_thread = 0;
    const int parsed = PyArg_ParseTuple(object, "O&O&p", to_window, &call->window, to_options,
                                        &call->options, &is_main_thread);
    call->watches_signals = is_main_thread != 0;
    return parsed;
}

int to_type(PyObject *object, void *address) {
    const long type = PyLong_AsLong(object);
    if (type != SIMDCLIP_F64 && type != SIMDCLIP_F32 && type != SIMDCLIP_I32) {
        PyErr_SetString(PyExc_ValueError, "unknown coordinate type");
        return 0;
    }
    *(simdclip_type *)address = (simdclip_type)type;
    return 1;
}

size_t type_size(simdclip_type type) {
    return type == SIMDCLIP_F64 ? sizeof(double) : sizeof(float);
}

PyObject *raise_status(simdclip_status status, const simdclip_result *result) {
    /* A message that quotes a long name may be cut inside a character. */
    PyObject *message =
        PyUnicode_DecodeUTF8(result->message, (Py_ssize_t)strlen(result->message), "replace");
    if (message != NULL) {
        PyErr_SetObject(status == SIMDCLIP_OUT_OF_MEMORY ? PyExc_MemoryError : PyExc_ValueError,
                        message);
        Py_DECREF(message);
    }
    return NULL;
}

PyObject *batch_outcome(simdclip_status status, const simdclip_result *result) {
    if (status != SIMDCLIP_OK && status != SIMDCLIP_OUTPUT_TOO_SMALL) {
        return raise_status(status, result);
    }
    return Py_BuildValue("Onnnnnn", status == SIMDCLIP_OK ? Py_True : Py_False,
                         (Py_ssize_t)result->count, (Py_ssize_t)result->vertex_count,
                         (Py_ssize_t)result->byte_count, (Py_ssize_t)result->invalid_count,
                         (Py_ssize_t)result->ring_count, (Py_ssize_t)result->part_count);
}
