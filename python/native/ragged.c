/* Polylines, areas and WKB, which are all values plus offsets. */
#include "native.h"

typedef struct ragged_call {
    simdclip_window window;
    simdclip_options options;
    const simdclip_layer *layer; /* if there is one, it stands for the input */
    size_t width;                /* values in a vertex */
    vector values, offsets, out_values, out_offsets;
    void *source, *flags, *cell;
    loans loans;
} ragged_call;

/* (window, options, layer, values, offsets, out_values, out_offsets, source, flags, cell) */
static bool borrow_call(ragged_call *call, PyObject *tuple, size_t value_size) {
    PyObject *layer;
    PyObject *arrays[7];
    if (!PyArg_ParseTuple(tuple, "O&O&OOOOOOOO", to_window, &call->window, to_options,
                          &call->options, &layer, &arrays[0], &arrays[1], &arrays[2], &arrays[3],
                          &arrays[4], &arrays[5], &arrays[6])) {
        return false;
    }
    loans *loans = &call->loans;
    call->layer = borrow_layer(loans, layer, call->width);
    call->values = borrow(loans, arrays[0], value_size, PyBUF_SIMPLE);
    call->offsets = borrow_offsets(loans, arrays[1], PyBUF_SIMPLE);
    call->out_values = borrow(loans, arrays[2], value_size, PyBUF_WRITABLE);
    call->out_offsets = borrow_offsets(loans, arrays[3], PyBUF_WRITABLE);
    const size_t capacity = call->out_offsets.length - 1;
    call->source = borrow_output(loans, arrays[4], sizeof(size_t), capacity);
    call->flags = borrow_output(loans, arrays[5], sizeof(uint8_t), capacity);
    call->cell = borrow_output(loans, arrays[6], sizeof(uint64_t), capacity);
    return !loans->failed || release(loans);
}

/* The structs of the two float types differ only in the type of their first member. */
#define VALUES_IN call->values.data, call->values.length / call->width
#define VALUES_OUT call->out_values.data, call->out_values.length / call->width
#define PIECES_OUT LEVEL_MEMBERS(call->out_offsets), call->source, call->flags, call->cell
#define CALL(kind, type, input, output)                                                            \
    (call->layer != NULL                                                                           \
         ? simdclip_clip_layer_##kind##s_##type(&call->window, call->layer,                        \
                                                &(simdclip_##kind##_output_##type){output},        \
                                                &call->options, result)                            \
         : simdclip_clip_##kind##s_##type(&call->window, &(simdclip_##kind##s_##type){input},      \
                                          &(simdclip_##kind##_output_##type){output},              \
                                          &call->options, result))

static simdclip_status call_polylines(const ragged_call *call, simdclip_type type,
                                      simdclip_result *result) {
#define LINES_IN VALUES_IN, call->width, LEVEL_MEMBERS(call->offsets)
#define LINES_OUT VALUES_OUT, PIECES_OUT
    return type == SIMDCLIP_F64 ? CALL(polyline, f64, LINES_IN, LINES_OUT)
                                : CALL(polyline, f32, LINES_IN, LINES_OUT);
}

/* `inner` holds the ring and part offsets of the input, and then of the output. */
static simdclip_status call_areas(const ragged_call *call, simdclip_type type, const vector *inner,
                                  simdclip_result *result) {
#define AREAS_IN                                                                                   \
    VALUES_IN, call->width, LEVEL_MEMBERS(inner[0]), LEVEL_MEMBERS(inner[1]),                      \
        LEVEL_MEMBERS(call->offsets)
#define AREAS_OUT VALUES_OUT, LEVEL_MEMBERS(inner[2]), LEVEL_MEMBERS(inner[3]), PIECES_OUT
    return type == SIMDCLIP_F64 ? CALL(area, f64, AREAS_IN, AREAS_OUT)
                                : CALL(area, f32, AREAS_IN, AREAS_OUT);
}

PyObject *clip_vertices(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    Py_ssize_t dimensions;
    PyObject *tuple;
    PyObject *levels;
    if (!PyArg_ParseTuple(arguments, "O&nOO!", to_type, &type, &dimensions, &tuple, &PyTuple_Type,
                          &levels) ||
        !is_vertex(type, dimensions)) {
        return NULL;
    }
    ragged_call call = {.width = (size_t)dimensions};
    if (!borrow_call(&call, tuple, type_size(type))) {
        return NULL;
    }
    const Py_ssize_t count = PyTuple_Size(levels);
    require(&call.loans, count == 0 || count == 4, "there are neither 0 nor 4 inner levels");
    vector inner[4] = {0};
    for (Py_ssize_t i = 0; i < count && i < 4; i++) {
        inner[i] = borrow_offsets(&call.loans, PyTuple_GetItem(levels, i),
                                  i < 2 ? PyBUF_SIMPLE : PyBUF_WRITABLE);
    }
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (!call.loans.failed) {
        PyThreadState *thread = PyEval_SaveThread();
        status = count == 0 ? call_polylines(&call, type, &result)
                            : call_areas(&call, type, inner, &result);
        PyEval_RestoreThread(thread);
    }
    return release(&call.loans) ? batch_outcome(status, &result) : NULL;
}

static simdclip_status call_wkb(const ragged_call *call, simdclip_result *result) {
    const simdclip_wkb input = {VALUES_IN, LEVEL_MEMBERS(call->offsets)};
    const simdclip_wkb_output output = {VALUES_OUT, PIECES_OUT};
    return simdclip_clip_wkb(&call->window, &input, &output, &call->options, result);
}

PyObject *clip_wkb(PyObject *Py_UNUSED(module), PyObject *tuple) {
    ragged_call call = {.width = 1};
    if (!borrow_call(&call, tuple, sizeof(uint8_t))) {
        return NULL;
    }
    simdclip_result result;
    PyThreadState *thread = PyEval_SaveThread();
    const simdclip_status status = call_wkb(&call, &result);
    PyEval_RestoreThread(thread);
    release(&call.loans);
    return batch_outcome(status, &result);
}
