/* Polylines, areas and WKB, which are all values plus offsets. */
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

static bool is_vertex(simdclip_type type, Py_ssize_t dimensions) {
    if (type == SIMDCLIP_I32 || dimensions < 2) {
        PyErr_SetString(PyExc_ValueError, "a vertex is at least two floats");
    }
    return PyErr_Occurred() == NULL;
}

PyObject *clip_polylines(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    Py_ssize_t dimensions;
    PyObject *tuple;
    if (!PyArg_ParseTuple(arguments, "O&nO", to_type, &type, &dimensions, &tuple)) {
        return NULL;
    }
    ragged_call call = {0};
    if (!is_vertex(type, dimensions) || !borrow_call(&call, tuple, type_size(type))) {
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

/* The ring and part offsets of an input or an output, as the members of its struct. */
#define LEVEL_MEMBERS(levels)                                                                      \
    (levels)[0].data, (levels)[0].length - 1, (levels)[1].data, (levels)[1].length - 1

static simdclip_status call_areas(const ragged_call *call, simdclip_type type, size_t width,
                                  const vector *levels, simdclip_result *result) {
#define AREA_INPUT                                                                                 \
    call->values.data, call->values.length / width, width, LEVEL_MEMBERS(levels),                  \
        call->offsets.data, call->count
#define AREA_OUTPUT                                                                                \
    call->out_values.data, call->out_values.length / width, LEVEL_MEMBERS(levels + 2),             \
        call->out_offsets.data, call->capacity, call->source, call->flags, call->cell
    if (type == SIMDCLIP_F64) {
        return simdclip_clip_areas_f64(&call->window, &(simdclip_areas_f64){AREA_INPUT},
                                       &(simdclip_area_output_f64){AREA_OUTPUT}, &call->options,
                                       result);
    }
    return simdclip_clip_areas_f32(&call->window, &(simdclip_areas_f32){AREA_INPUT},
                                   &(simdclip_area_output_f32){AREA_OUTPUT}, &call->options,
                                   result);
}

PyObject *clip_areas(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    Py_ssize_t dimensions;
    PyObject *tuple;
    PyObject *arrays[4];
    ragged_call call = {0};
    if (!PyArg_ParseTuple(arguments, "O&nO(OOOO)", to_type, &type, &dimensions, &tuple, &arrays[0],
                          &arrays[1], &arrays[2], &arrays[3]) ||
        !is_vertex(type, dimensions) || !borrow_call(&call, tuple, type_size(type))) {
        return NULL;
    }
    vector levels[4];
    for (size_t i = 0; i < 4; i++) {
        levels[i] =
            borrow(&call.loans, arrays[i], sizeof(int64_t), i < 2 ? PyBUF_SIMPLE : PyBUF_WRITABLE);
        require(&call.loans, levels[i].length > 0, "offsets are empty");
    }
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (!call.loans.failed) {
        PyThreadState *thread = PyEval_SaveThread();
        status = call_areas(&call, type, (size_t)dimensions, levels, &result);
        PyEval_RestoreThread(thread);
    }
    return release(&call.loans) ? batch_outcome(status, &result) : NULL;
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
