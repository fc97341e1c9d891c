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

static simdclip_status index_input(const simdclip_input *input, simdclip_layer **layer,
                                   simdclip_result *result) {
    switch (input->kind) {
    case SIMDCLIP_POLYLINES_F32:
        return simdclip_layer_from_polylines_f32(&input->polylines_f32, NULL, layer, result);
    case SIMDCLIP_POLYLINES_F64:
        return simdclip_layer_from_polylines_f64(&input->polylines_f64, NULL, layer, result);
    case SIMDCLIP_AREAS_F32:
        return simdclip_layer_from_areas_f32(&input->areas_f32, NULL, layer, result);
    default:
        return simdclip_layer_from_areas_f64(&input->areas_f64, NULL, layer, result);
    }
}

PyObject *create_layer(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    Py_ssize_t dimensions;
    PyObject *arrays;
    if (!PyArg_ParseTuple(arguments, "O&nO!", to_type, &type, &dimensions, &PyTuple_Type,
                          &arrays)) {
        return NULL;
    }
    held_layer *held = PyMem_Calloc(1, sizeof *held);
    if (held == NULL) {
        return PyErr_NoMemory();
    }
    held->width = (size_t)dimensions;
    const simdclip_input input = borrow_vertices(&held->loans, type, held->width, arrays);
    PyObject *capsule = NULL;
    if (!held->loans.failed) {
        simdclip_result result;
        PyThreadState *thread = PyEval_SaveThread();
        const simdclip_status status = index_input(&input, &held->layer, &result);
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
    const held_layer *held = PyCapsule_GetPointer(capsule, LAYER_CAPSULE);
    if (held == NULL) {
        loans->failed = true;
        return NULL;
    }
    require(loans, held->width == width, "the layer has other dimensions");
    return held->layer;
}
