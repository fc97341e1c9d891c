/* Segments, given as columns of coordinates or as pairs of indices into such columns. */
#include "native.h"

enum { X0, Y0, X1, Y1, Z0, Z1, W0, W1, COLUMNS };

typedef struct columns {
    void *at[COLUMNS];
    size_t count, stride, length;
} columns;

typedef struct extras {
    void *source, *t0, *t1, *flags, *cell, *visible;
} extras;

/* A tuple of up to 8 arrays of one length and stride, in the order of the C structs. */
static columns borrow_columns(loans *loans, PyObject *tuple, simdclip_type type, int access) {
    columns result = {0};
    const Py_ssize_t count = PyTuple_Size(tuple);
    require(loans, count <= COLUMNS, "too many columns");
    for (Py_ssize_t i = 0; i < count && !loans->failed; i++) {
        const vector column =
            borrow(loans, PyTuple_GetItem(tuple, i), type_size(type), access | PyBUF_STRIDES);
        require(loans, i == 0 || (column.length == result.length && column.stride == result.stride),
                "the columns differ in length or stride");
        result.at[i] = column.data;
        result.count++;
        result.length = column.length;
        result.stride = column.stride;
    }
    return result;
}

/* The structs of the two float types differ only in what their pointers point to. */
#define COLUMN_MEMBERS(c)                                                                          \
    (c)->at[X0], (c)->at[Y0], (c)->at[X1], (c)->at[Y1], (c)->at[Z0], (c)->at[Z1], (c)->at[W0],     \
        (c)->at[W1], (c)->stride, (c)->length
#define EXTRA_MEMBERS(e) (e)->source, (e)->t0, (e)->t1, (e)->flags, (e)->cell, (e)->visible

/* An index buffer. The columns of its vertices are x, y and so on, side by side in memory. */
typedef struct mesh {
    vector indices;
    size_t index_bytes;
} mesh;

static mesh borrow_mesh(loans *loans, PyObject *tuple, const columns *vertices,
                        simdclip_type type) {
    PyObject *indices;
    Py_ssize_t index_bytes;
    if (loans->failed || !PyArg_ParseTuple(tuple, "On", &indices, &index_bytes)) {
        loans->failed = true;
        return (mesh){0};
    }
    require(loans, type != SIMDCLIP_I32, "indexed vertices are floats");
    for (size_t i = 1; i < vertices->count && vertices->length > 0; i++) {
        require(loans, vertices->at[i] == (char *)vertices->at[0] + i * type_size(type),
                "a vertex's coordinates lie apart");
    }
    require(loans, vertices->count >= 2, "a vertex is at least two floats");
    return (mesh){borrow(loans, indices, (size_t)index_bytes, PyBUF_SIMPLE), (size_t)index_bytes};
}

/* The columns are those of the segments or, if there are indices, of the vertices. */
static simdclip_input borrow_input(loans *loans, simdclip_type type, PyObject *tuple,
                                   PyObject *indices) {
    const columns in = borrow_columns(loans, tuple, type, PyBUF_SIMPLE);
    if (indices != Py_None) {
        const mesh pairs = borrow_mesh(loans, indices, &in, type);
        const size_t stride_bytes = in.length > 1 ? in.stride * type_size(type) : 0;
#define MESH_MEMBERS                                                                               \
    in.at[0], in.length, in.count, stride_bytes, pairs.indices.data, pairs.index_bytes,            \
        pairs.indices.length / 2
        return type == SIMDCLIP_F64
                   ? (simdclip_input){SIMDCLIP_INDEXED_F64, .indexed_f64 = {MESH_MEMBERS}}
                   : (simdclip_input){SIMDCLIP_INDEXED_F32, .indexed_f32 = {MESH_MEMBERS}};
    }
    if (type == SIMDCLIP_I32) {
        return (simdclip_input){
            SIMDCLIP_SEGMENTS_I32,
            .segments_i32 = {in.at[X0], in.at[Y0], in.at[X1], in.at[Y1], in.stride, in.length}};
    }
    return type == SIMDCLIP_F64
               ? (simdclip_input){SIMDCLIP_SEGMENTS_F64, .segments_f64 = {COLUMN_MEMBERS(&in)}}
               : (simdclip_input){SIMDCLIP_SEGMENTS_F32, .segments_f32 = {COLUMN_MEMBERS(&in)}};
}

PyObject *clip_segments(PyObject *Py_UNUSED(module), PyObject *arguments) {
    request request;
    simdclip_type type;
    PyObject *given;
    PyObject *indices;
    PyObject *wishes;
    if (!PyArg_ParseTuple(arguments, "O&O&O!OO", to_request, &request, to_type, &type,
                          &PyTuple_Type, &given, &indices, &wishes)) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_input input = borrow_input(&loans, type, given, indices);
    return clip_to_answer(&request, &input, wishes, &loans);
}

static simdclip_status call_into(const request *request, const simdclip_input *in,
                                 const columns *out, const extras *more, simdclip_result *result) {
    const simdclip_window *window = &request->window;
    const simdclip_options *options = &request->options;
#define OUTPUT(type)                                                                               \
    &(simdclip_segment_output_##type) { COLUMN_MEMBERS(out), EXTRA_MEMBERS(more) }
    switch (in->kind) {
    case SIMDCLIP_SEGMENTS_F64:
        return simdclip_clip_segments_f64(window, &in->segments_f64, OUTPUT(f64), options, result);
    case SIMDCLIP_SEGMENTS_F32:
        return simdclip_clip_segments_f32(window, &in->segments_f32, OUTPUT(f32), options, result);
    case SIMDCLIP_INDEXED_F64:
        return simdclip_clip_indexed_f64(window, &in->indexed_f64, OUTPUT(f64), options, result);
    case SIMDCLIP_INDEXED_F32:
        return simdclip_clip_indexed_f32(window, &in->indexed_f32, OUTPUT(f32), options, result);
    default:
        break;
    }
    const simdclip_segment_output_i32 output = {out->at[X0], out->at[Y0], out->at[X1],  out->at[Y1],
                                                out->stride, out->length, more->source, more->t0,
                                                more->t1,    more->flags, more->visible};
    return simdclip_clip_segments_i32(window, &in->segments_i32, &output, options, result);
}

/* So few segments against a rectangle are done in a moment, and an interrupt would keep
 * them off the library's shortest path. */
static bool is_brief(const simdclip_window *window, const simdclip_input *input) {
    enum { FEW = 1 << 16 };
    return window->shape == SIMDCLIP_RECT &&
           ((input->kind == SIMDCLIP_SEGMENTS_F64 && input->segments_f64.count <= FEW) ||
            (input->kind == SIMDCLIP_SEGMENTS_F32 && input->segments_f32.count <= FEW));
}

PyObject *clip_segments_into(PyObject *Py_UNUSED(module), PyObject *arguments) {
    request request;
    simdclip_type type;
    PyObject *given;
    PyObject *indices;
    PyObject *output;
    PyObject *arrays[6];
    if (!PyArg_ParseTuple(arguments, "O&O&O!OO!OOOOOO", to_request, &request, to_type, &type,
                          &PyTuple_Type, &given, &indices, &PyTuple_Type, &output, &arrays[0],
                          &arrays[1], &arrays[2], &arrays[3], &arrays[4], &arrays[5])) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_input input = borrow_input(&loans, type, given, indices);
    const columns out = borrow_columns(&loans, output, type, PyBUF_WRITABLE);
    const size_t t_size = type == SIMDCLIP_F32 ? sizeof(float) : sizeof(double);
    extras more;
    more.source = borrow_output(&loans, arrays[0], sizeof(size_t), out.length);
    more.t0 = borrow_output(&loans, arrays[1], t_size, out.length);
    more.t1 = borrow_output(&loans, arrays[2], t_size, out.length);
    more.flags = borrow_output(&loans, arrays[3], sizeof(uint8_t), out.length);
    more.cell = borrow_output(&loans, arrays[4], sizeof(uint64_t), out.length);
    more.visible = borrow_output(&loans, arrays[5], sizeof(uint8_t), out.length);
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (!loans.failed) {
        unlocked_call call;
        begin_call(&call, &request.options,
                   request.watches_signals && !is_brief(&request.window, &input));
        status = call_into(&request, &input, &out, &more, &result);
        end_call(&call, &loans);
    }
    return release(&loans) ? batch_outcome(status, &result) : NULL;
}
