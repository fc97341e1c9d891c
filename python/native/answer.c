/* Clips into the library's growable answer, and hands its arrays to Python without a copy.
 *
 * Each array becomes a Block, a writable buffer that owns just that memory. The allocator brings
 * this about: while the answer is destroyed, it passes those arrays on instead of freeing them. */
#include "native.h"

typedef struct block {
    PyObject ob_base;
    void *bytes;
    size_t size;
} block;

static void free_block(PyObject *object) {
    const block *self = (block *)object;
    resize_block(self->bytes, self->size, 0);
    PyObject_Free(object);
}

static int lend_block(PyObject *object, Py_buffer *view, int flags) {
    const block *self = (block *)object;
    return PyBuffer_FillInfo(view, object, self->bytes, (Py_ssize_t)self->size, 0, flags);
}

/* The macro ends in a comma, which the formatter cannot see. */
/* clang-format off */
PyTypeObject block_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "simdclip._native.Block",
    .tp_basicsize = sizeof(block),
    .tp_dealloc = free_block,
    .tp_as_buffer = &(PyBufferProcs){.bf_getbuffer = lend_block},
};
/* clang-format on */

/* Source, flags, cell, t0 and t1, and then up to 8 arrays of geometry. */
enum { FIRST_GEOMETRY = 5, MOST_ARRAYS = FIRST_GEOMETRY + 8 };

/* The arrays that outlive the answer. One that is NULL becomes None. */
typedef struct handover {
    const void *arrays[MOST_ARRAYS];
    size_t count;
    block *blocks[MOST_ARRAYS];
} handover;

static void *reallocate(void *context, void *memory, size_t old_size, size_t new_size) {
    handover *kept = context;
    for (size_t i = 0; i < kept->count; i++) {
        if (kept->blocks[i] != NULL && kept->arrays[i] == memory) {
            kept->blocks[i]->bytes = memory;
            kept->blocks[i]->size = old_size;
            return NULL;
        }
    }
    return resize_block(memory, old_size, new_size);
}

#define HANDOVER(count, ...)                                                                       \
    (handover) {                                                                                   \
        {pieces->source, pieces->flags, pieces->cell, pieces->t0, pieces->t1, __VA_ARGS__},        \
            FIRST_GEOMETRY + (count), {                                                            \
            0                                                                                      \
        }                                                                                          \
    }

/* Packed rows are one array. Separate ones come in the order of the C struct. */
#define SEGMENTS(s, ...)                                                                           \
    HANDOVER((s).stride > 1 ? 1 : 8, (s).x0, (s).y0, (s).x1, (s).y1, __VA_ARGS__)
#define REAL_SEGMENTS(s) SEGMENTS(s, (s).z0, (s).z1, (s).w0, (s).w1)
#define POLYLINES(p) HANDOVER(2, (p).coordinates, (p).offsets)
#define AREAS(a) HANDOVER(4, (a).coordinates, (a).ring_offsets, (a).part_offsets, (a).offsets)

static handover arrays_of(const simdclip_pieces *pieces) {
    const simdclip_input *geometry = &pieces->geometry;
    switch (geometry->kind) {
    case SIMDCLIP_SEGMENTS_F32:
        return REAL_SEGMENTS(geometry->segments_f32);
    case SIMDCLIP_SEGMENTS_F64:
        return REAL_SEGMENTS(geometry->segments_f64);
    case SIMDCLIP_SEGMENTS_I32:
        return SEGMENTS(geometry->segments_i32, NULL);
    case SIMDCLIP_POLYLINES_F32:
        return POLYLINES(geometry->polylines_f32);
    case SIMDCLIP_POLYLINES_F64:
        return POLYLINES(geometry->polylines_f64);
    case SIMDCLIP_AREAS_F32:
        return AREAS(geometry->areas_f32);
    case SIMDCLIP_AREAS_F64:
        return AREAS(geometry->areas_f64);
    default:
        return HANDOVER(2, geometry->wkb.bytes, geometry->wkb.offsets);
    }
}

/* A tuple with a Block for each array. They stay empty until the answer is destroyed. */
static PyObject *make_blocks(handover *kept) {
    PyObject *tuple = PyTuple_New((Py_ssize_t)kept->count);
    for (size_t i = 0; tuple != NULL && i < kept->count; i++) {
        PyObject *item =
            kept->arrays[i] != NULL ? PyType_GenericAlloc(&block_type, 0) : Py_NewRef(Py_None);
        if (item == NULL) {
            kept->count = 0;
            Py_CLEAR(tuple);
        } else {
            kept->blocks[i] = item != Py_None ? (block *)item : NULL;
            PyTuple_SET_ITEM(tuple, (Py_ssize_t)i, item);
        }
    }
    return tuple;
}

PyObject *clip_to_answer(request *request, const simdclip_input *input, PyObject *wishes,
                         loans *loans) {
    int wanted[4];
    loans->failed = loans->failed || !PyArg_ParseTuple(wishes, "pppp", &wanted[0], &wanted[1],
                                                       &wanted[2], &wanted[3]);
    if (loans->failed) {
        release(loans);
        return NULL;
    }
    handover kept = {0};
    const simdclip_answer_options options = {.allocator = {reallocate, &kept},
                                             .segment_layout = wanted[3] ? SIMDCLIP_LAYOUT_ROWS
                                                                         : SIMDCLIP_LAYOUT_ARRAYS,
                                             .without_source = !wanted[0],
                                             .without_flags = !wanted[1],
                                             .with_t = wanted[2] != 0};
    simdclip_answer *answer;
    simdclip_result result;
    unlocked_call call;
    begin_call(&call, &request->options, request->watches_signals);
    simdclip_status status = simdclip_answer_create(&options, &answer, &result);
    if (status == SIMDCLIP_OK) {
        status = simdclip_clip(&request->window, input, answer, &request->options, &result);
        simdclip_answer_shrink(answer);
    }
    end_call(&call, loans);
    PyObject *blocks = NULL;
    PyObject *counts = release(loans) ? batch_outcome(status, &result) : NULL;
    if (counts != NULL) {
        kept = arrays_of(simdclip_answer_pieces(answer));
        blocks = make_blocks(&kept);
    }
    simdclip_answer_destroy(answer);
    return Py_BuildValue("NN", counts, blocks);
}
