/* Polylines, areas and WKB, which are all values plus levels of offsets. */
#include "native.h"

#include "features/rows.h"

/* A vertex is `width` values. The levels are innermost first: one, or three for areas. */
typedef struct ragged {
    vector values, levels[3];
    size_t width, depth;
} ragged;

/* From (values, *levels). */
static ragged borrow_ragged(loans *loans, PyObject *tuple, size_t value_size, size_t width,
                            int access) {
    const Py_ssize_t depth = PyTuple_Size(tuple) - 1;
    require(loans, depth == 1 || depth == 3, "there are neither 1 nor 3 levels of offsets");
    ragged arrays = {.width = width, .depth = (size_t)depth};
    if (!loans->failed) {
        arrays.values = borrow(loans, PyTuple_GetItem(tuple, 0), value_size, access);
    }
    for (Py_ssize_t i = 0; i < depth && !loans->failed; i++) {
        arrays.levels[i] = borrow_offsets(loans, PyTuple_GetItem(tuple, i + 1), access);
    }
    return arrays;
}

/* The structs of the two float types differ only in the type of their first member. */
#define VALUES(r) (r).values.data, (r).values.length / (r).width
#define ONE_LEVEL(r) LEVEL_MEMBERS((r).levels[0])
#define THREE_LEVELS(r) ONE_LEVEL(r), LEVEL_MEMBERS((r).levels[1]), LEVEL_MEMBERS((r).levels[2])

simdclip_input borrow_vertices(loans *loans, simdclip_type type, size_t width, PyObject *arrays) {
    require(loans, type != SIMDCLIP_I32 && width >= 2 && width <= SIMDCLIP_MAX_DIMENSIONS,
            "a vertex is from 2 to 16 floats");
    const ragged in = borrow_ragged(loans, arrays, type_size(type), width, PyBUF_SIMPLE);
    if (loans->failed) {
        return (simdclip_input){0};
    }
#define INPUT(kind, member, levels)                                                                \
    (simdclip_input) {                                                                             \
        kind, .member = { VALUES(in), width, levels(in) }                                          \
    }
    if (in.depth == 1) {
        return type == SIMDCLIP_F64 ? INPUT(SIMDCLIP_POLYLINES_F64, polylines_f64, ONE_LEVEL)
                                    : INPUT(SIMDCLIP_POLYLINES_F32, polylines_f32, ONE_LEVEL);
    }
    return type == SIMDCLIP_F64 ? INPUT(SIMDCLIP_AREAS_F64, areas_f64, THREE_LEVELS)
                                : INPUT(SIMDCLIP_AREAS_F32, areas_f32, THREE_LEVELS);
}

PyObject *clip_vertices(PyObject *Py_UNUSED(module), PyObject *arguments) {
    request request;
    simdclip_type type;
    Py_ssize_t width;
    PyObject *given;
    PyObject *wishes;
    if (!PyArg_ParseTuple(arguments, "O&O&nOO", to_request, &request, to_type, &type, &width,
                          &given, &wishes)) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_input input =
        PyTuple_Check(given)
            ? borrow_vertices(&loans, type, (size_t)width, given)
            : (simdclip_input){SIMDCLIP_LAYER, .layer = borrow_layer(&loans, given, (size_t)width)};
    return clip_to_answer(&request, &input, wishes, &loans);
}

PyObject *clip_wkb(PyObject *Py_UNUSED(module), PyObject *arguments) {
    request request;
    PyObject *given;
    PyObject *wishes;
    if (!PyArg_ParseTuple(arguments, "O&O!O", to_request, &request, &PyTuple_Type, &given,
                          &wishes)) {
        return NULL;
    }
    loans loans = {0};
    const ragged in = borrow_ragged(&loans, given, sizeof(uint8_t), 1, PyBUF_SIMPLE);
    const simdclip_input input = {SIMDCLIP_WKB, .wkb = {VALUES(in), ONE_LEVEL(in)}};
    return clip_to_answer(&request, &input, wishes, &loans);
}

/* The caller's arrays. */
typedef struct target {
    ragged arrays;
    void *source, *flags, *cell;
} target;

/* If there is a layer, it stands for the input. */
static simdclip_status call_into(const request *request, simdclip_type type,
                                 const simdclip_layer *layer, const simdclip_input *input,
                                 const target *out, simdclip_result *result) {
#define OUTPUT(kind, type, levels)                                                                 \
    &(simdclip_##kind##_output_##type) {                                                           \
        VALUES(out->arrays), levels(out->arrays), out->source, out->flags, out->cell               \
    }
#define CALL(kind, type, levels)                                                                   \
    (layer != NULL                                                                                 \
         ? simdclip_clip_layer_##kind##s_##type(                                                   \
               &request->window, layer, OUTPUT(kind, type, levels), &request->options, result)     \
         : simdclip_clip_##kind##s_##type(&request->window, &input->kind##s_##type,                \
                                          OUTPUT(kind, type, levels), &request->options, result))
    if (out->arrays.depth == 1) {
        return type == SIMDCLIP_F64 ? CALL(polyline, f64, ONE_LEVEL)
                                    : CALL(polyline, f32, ONE_LEVEL);
    }
    return type == SIMDCLIP_F64 ? CALL(area, f64, THREE_LEVELS) : CALL(area, f32, THREE_LEVELS);
}

PyObject *clip_vertices_into(PyObject *Py_UNUSED(module), PyObject *arguments) {
    request request;
    simdclip_type type;
    Py_ssize_t width;
    PyObject *given;
    PyObject *output;
    PyObject *extras[3];
    if (!PyArg_ParseTuple(arguments, "O&O&nOO!OOO", to_request, &request, to_type, &type, &width,
                          &given, &PyTuple_Type, &output, &extras[0], &extras[1], &extras[2])) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_layer *layer = NULL;
    simdclip_input input = {0};
    if (PyTuple_Check(given)) {
        input = borrow_vertices(&loans, type, (size_t)width, given);
        require(&loans, PyTuple_Size(given) == PyTuple_Size(output), "the output has other levels");
    } else {
        layer = borrow_layer(&loans, given, (size_t)width);
    }
    target out = {
        .arrays = borrow_ragged(&loans, output, type_size(type), (size_t)width, PyBUF_WRITABLE)};
    const size_t capacity = out.arrays.levels[out.arrays.depth == 3 ? 2 : 0].length - 1;
    out.source = borrow_output(&loans, extras[0], sizeof(size_t), capacity);
    out.flags = borrow_output(&loans, extras[1], sizeof(uint8_t), capacity);
    out.cell = borrow_output(&loans, extras[2], sizeof(uint64_t), capacity);
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (!loans.failed) {
        unlocked_call call;
        begin_call(&call, &request.options, request.watches_signals);
        status = call_into(&request, type, layer, &input, &out, &result);
        end_call(&call, &loans);
    }
    return release(&loans) ? batch_outcome(status, &result) : NULL;
}

PyObject *group_pieces(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *arrays[4];
    if (!PyArg_ParseTuple(arguments, "OOOO", &arrays[0], &arrays[1], &arrays[2], &arrays[3])) {
        return NULL;
    }
    loans loans = {0};
    const vector source = borrow(&loans, arrays[0], sizeof(size_t), PyBUF_SIMPLE);
    const vector cell = borrow(&loans, arrays[1], sizeof(uint64_t), PyBUF_SIMPLE);
    size_t *order = borrow_output(&loans, arrays[2], sizeof(size_t), source.length);
    size_t *starts = borrow_output(&loans, arrays[3], sizeof(size_t), source.length + 1);
    require(&loans,
            order != NULL && starts != NULL &&
                (arrays[1] == Py_None || cell.length == source.length),
            "an array is missing, or of another length");
    size_t rows = 0;
    if (!loans.failed) {
        PyThreadState *thread = PyEval_SaveThread();
        rows = sc_group_pieces(NULL, source.data, cell.data, source.length, order, starts);
        PyEval_RestoreThread(thread);
    }
    if (!release(&loans)) {
        return NULL;
    }
    return rows == SIZE_MAX ? PyErr_NoMemory() : PyLong_FromSize_t(rows);
}
