/* Prepared layers, held in capsules together with the arrays that they borrow. */
#include "native.h"

#define LAYER_CAPSULE "simdclip.layer"

typedef struct held_layer {
    simdclip_layer *layer;
    size_t width;
    loans loans;
} held_layer;

static void free_layer(held_layer *held) {
    simdclip_layer_destroy(held->layer);
    release(&held->loans);
    PyMem_Free(held);
}

static void destroy_layer(PyObject *capsule) {
    free_layer(PyCapsule_GetPointer(capsule, LAYER_CAPSULE));
}

static simdclip_status index_lines(simdclip_type type, held_layer *held, vector values,
                                   vector offsets, simdclip_result *result) {
#define LINES values.data, values.length / held->width, held->width, LEVEL_MEMBERS(offsets)
    return type == SIMDCLIP_F64
               ? simdclip_layer_from_polylines_f64(&(simdclip_polylines_f64){LINES}, NULL,
                                                   &held->layer, result)
               : simdclip_layer_from_polylines_f32(&(simdclip_polylines_f32){LINES}, NULL,
                                                   &held->layer, result);
}

static simdclip_status index_areas(simdclip_type type, held_layer *held, vector values,
                                   const vector *levels, simdclip_result *result) {
#define AREAS                                                                                      \
    values.data, values.length / held->width, held->width, LEVEL_MEMBERS(levels[0]),               \
        LEVEL_MEMBERS(levels[1]), LEVEL_MEMBERS(levels[2])
    return type == SIMDCLIP_F64 ? simdclip_layer_from_areas_f64(&(simdclip_areas_f64){AREAS}, NULL,
                                                                &held->layer, result)
                                : simdclip_layer_from_areas_f32(&(simdclip_areas_f32){AREAS}, NULL,
                                                                &held->layer, result);
}

PyObject *create_layer(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    Py_ssize_t dimensions;
    PyObject *array;
    PyObject *tuple;
    if (!PyArg_ParseTuple(arguments, "O&nOO!", to_type, &type, &dimensions, &array, &PyTuple_Type,
                          &tuple) ||
        !is_vertex(type, dimensions)) {
        return NULL;
    }
    held_layer *held = PyMem_Calloc(1, sizeof *held);
    if (held == NULL) {
        return PyErr_NoMemory();
    }
    held->width = (size_t)dimensions;
    const vector values = borrow(&held->loans, array, type_size(type), PyBUF_SIMPLE);
    const Py_ssize_t depth = PyTuple_Size(tuple);
    require(&held->loans, depth == 1 || depth == 3, "a layer has 1 or 3 levels of offsets");
    vector levels[3] = {0};
    for (Py_ssize_t i = 0; i < depth && i < 3; i++) {
        levels[i] = borrow_offsets(&held->loans, PyTuple_GetItem(tuple, i), PyBUF_SIMPLE);
    }
    PyObject *capsule = NULL;
    if (!held->loans.failed) {
        simdclip_result result;
        PyThreadState *thread = PyEval_SaveThread();
        const simdclip_status status = depth == 1
                                           ? index_lines(type, held, values, levels[0], &result)
                                           : index_areas(type, held, values, levels, &result);
        PyEval_RestoreThread(thread);
        capsule = status == SIMDCLIP_OK ? PyCapsule_New(held, LAYER_CAPSULE, destroy_layer)
                                        : raise_status(status, &result);
    }
    if (capsule == NULL) {
        free_layer(held);
        return NULL;
    }
    return Py_BuildValue("Nn", capsule, (Py_ssize_t)simdclip_layer_bytes(held->layer));
}

const simdclip_layer *borrow_layer(loans *loans, PyObject *capsule, size_t width) {
    if (capsule == Py_None || loans->failed) {
        return NULL;
    }
    const held_layer *held = PyCapsule_GetPointer(capsule, LAYER_CAPSULE);
    if (held == NULL) {
        loans->failed = true;
        return NULL;
    }
    require(loans, held->width == width, "the layer has other dimensions");
    return held->layer;
}
