/* Polylines and WKB, which are both values plus offsets. */
#include "native.h"

typedef struct ragged_call {
    simdclip_window window;
    simdclip_options options;
    vector values, offsets, out_values, out_offsets;
    size_t count, capacity;
    void *source, *flags, *cell;
    loans loans;
} ragged_call;

/* (window, options, values, offsets, out_values, out_offsets, source, flags, cell) */
static bool borrow_call(ragged_call *call, PyObject *tuple, size_t value_size) {
    PyObject *arrays[7];
    if (!PyArg_ParseTuple(tuple, "O&O&OOOOOOO", to_window, &call->window, to_options,
                          &call->options, &arrays[0], &arrays[1], &arrays[2], &arrays[3],
                          &arrays[4], &arrays[5], &arrays[6])) {
        return false;
    }
    loans *loans = &call->loans;
    call->values = borrow(loans, arrays[0], value_size, PyBUF_SIMPLE);
    call->offsets = borrow(loans, arrays[1], sizeof(int64_t), PyBUF_SIMPLE);
    call->out_values = borrow(loans, arrays[2], value_size, PyBUF_WRITABLE);
    call->out_offsets = borrow(loans, arrays[3], sizeof(int64_t), PyBUF_WRITABLE);
    require(loans, call->offsets.length > 0 && call->out_offsets.length > 0, "offsets are empty");
    call->count = call->offsets.length - 1;
    call->capacity = call->out_offsets.length - 1;
    call->source = borrow_output(loans, arrays[4], sizeof(size_t), call->capacity);
    call->flags = borrow_output(loans, arrays[5], sizeof(uint8_t), call->capacity);
    call->cell = borrow_output(loans, arrays[6], sizeof(uint64_t), call->capacity);
    return !loans->failed || release(loans);
}

/* The output structs differ only in the type of their first member. */
#define OUTPUT_MEMBERS(call, width)                                                                \
    (call).out_values.data, (call).out_values.length / (width), (call).out_offsets.data,           \
        (call).capacity, (call).source, (call).flags, (call).cell

PyObject *clip_polylines(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    Py_ssize_t dimensions;
    PyObject *tuple;
    if (!PyArg_ParseTuple(arguments, "O&nO", to_type, &type, &dimensions, &tuple)) {
        return NULL;
    }
    if (type == SIMDCLIP_I32 || dimensions < 2) {
        return PyErr_Format(PyExc_ValueError, "a vertex is at least two floats");
    }
    ragged_call call = {0};
    if (!borrow_call(&call, tuple, type_size(type))) {
        return NULL;
    }
    const size_t width = (size_t)dimensions;
    const size_t vertex_count = call.values.length / width;
    simdclip_result result;
    simdclip_status status;
    PyThreadState *thread = PyEval_SaveThread();
    if (type == SIMDCLIP_F64) {
        const simdclip_polylines_f64 input = {call.values.data, vertex_count, width,
                                              call.offsets.data, call.count};
        const simdclip_polyline_output_f64 output = {OUTPUT_MEMBERS(call, width)};
        status = simdclip_clip_polylines_f64(&call.window, &input, &output, &call.options, &result);
    } else {
        const simdclip_polylines_f32 input = {call.values.data, vertex_count, width,
                                              call.offsets.data, call.count};
        const simdclip_polyline_output_f32 output = {OUTPUT_MEMBERS(call, width)};
        status = simdclip_clip_polylines_f32(&call.window, &input, &output, &call.options, &result);
    }
    PyEval_RestoreThread(thread);
    release(&call.loans);
    return batch_outcome(status, &result);
}

PyObject *clip_wkb(PyObject *Py_UNUSED(module), PyObject *tuple) {
    ragged_call call = {0};
    if (!borrow_call(&call, tuple, sizeof(uint8_t))) {
        return NULL;
    }
    const simdclip_wkb input = {call.values.data, call.values.length, call.offsets.data,
                                call.count};
    const simdclip_wkb_output output = {OUTPUT_MEMBERS(call, 1)};
    simdclip_result result;
    PyThreadState *thread = PyEval_SaveThread();
    const simdclip_status status =
        simdclip_clip_wkb(&call.window, &input, &output, &call.options, &result);
    PyEval_RestoreThread(thread);
    release(&call.loans);
    return batch_outcome(status, &result);
}
