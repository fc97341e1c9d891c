/* The public answer, which owns the memory of its calls, and the two calls that take any input. */
#include "clip/drivers.h"
#include "clip/prepared/layer.h"
#include "core/report.h"
#include "features/wkb.h"
#include "output/buffer.h"

#include <string.h>

struct simdclip_answer {
    simdclip_allocator allocator;
    sc_pool pool;
    sc_format wanted; /* what the options say of the format */
    bool is_busy;
    /* The second is used only while the first holds the input of a call. */
    sc_buffer buffers[2];
    sc_output output; /* it has no buffer unless the last call left pieces */
    simdclip_pieces pieces;
};

static void set_up(simdclip_answer *answer, const simdclip_answer_options *options) {
    *answer = (simdclip_answer){
        options->allocator.reallocate ? options->allocator : sc_default_allocator,
        .pool.allocator = &answer->allocator, .wanted.segment_layout = options->segment_layout,
        .wanted.optional = (options->without_source ? 0 : 1U << SC_SOURCE) |
                           (options->without_flags ? 0 : 1U << SC_FLAG_BITS) |
                           (options->with_t ? 1U << SC_START_T | 1U << SC_END_T : 0)};
    for (size_t i = 0; i < 2; i++) {
        answer->buffers[i].allocator = answer->allocator;
        answer->buffers[i].pool = &answer->pool;
    }
}

static const simdclip_answer_options default_options;

simdclip_status simdclip_answer_create(const simdclip_answer_options *options,
                                       simdclip_answer **answer, simdclip_result *result) {
    sc_result_clear(result);
    if (!answer) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the place for the answer is NULL");
    }
    *answer = NULL;
    options = options ? options : &default_options;
    const size_t known = offsetof(simdclip_answer_options, reserved_bytes);
    if (memcmp((const char *)options + known, &default_options, sizeof *options - known) != 0) {
        return sc_fail_for_reserved(result);
    }
    if ((unsigned)options->segment_layout > SIMDCLIP_LAYOUT_ROWS) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "the option segment_layout is %u, above its limit of %d",
                       (unsigned)options->segment_layout, SIMDCLIP_LAYOUT_ROWS);
    }
    const simdclip_allocator *allocator =
        options->allocator.reallocate ? &options->allocator : &sc_default_allocator;
    *answer = allocator->reallocate(allocator->context, NULL, 0, sizeof **answer);
    if (!*answer) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory to make an answer");
    }
    set_up(*answer, options);
    return SIMDCLIP_OK;
}

const simdclip_pieces *simdclip_answer_pieces(const simdclip_answer *answer) {
    static const simdclip_pieces none;
    return answer ? &answer->pieces : &none;
}

/* Frees everything but the buffer that is given, which may be NULL. */
static void free_all_but(simdclip_answer *answer, const sc_buffer *kept) {
    sc_pool_empty(&answer->pool);
    for (sc_buffer *buffer = answer->buffers; buffer < answer->buffers + 2; buffer++) {
        if (buffer != kept) {
            sc_buffer_free(buffer);
        }
    }
}

void simdclip_answer_shrink(simdclip_answer *answer) {
    if (!answer || answer->is_busy) {
        return;
    }
    free_all_but(answer, answer->output.buffer);
    if (answer->output.buffer) {
        sc_buffer_shrink(&answer->output);
        sc_output_view(&answer->output, &answer->pieces);
    }
}

void simdclip_answer_destroy(simdclip_answer *answer) {
    if (answer) {
        free_all_but(answer, NULL);
        answer->allocator.reallocate(answer->allocator.context, answer, sizeof *answer, 0);
    }
}

/* Whether any array of the input, or of its layer, is among the buffer's. Each input struct is only
 * pointers and sizes, and a size that happens to look like such a pointer does no harm. */
static bool reads_from(const simdclip_input *input, const sc_buffer *buffer) {
    const void *members = &input->areas_f64, *words[sizeof(simdclip_input) / sizeof(void *)];
    size_t size = sizeof input->wkb; /* as for polylines and i32, the arrays are within this */
    if (input->kind == SIMDCLIP_LAYER) {
        members = input->layer ? &input->layer->areas_f64 : members;
        size = !input->layer                        ? 0
               : input->layer->geometry == SC_AREAS ? sizeof input->areas_f64
                                                    : sizeof input->polylines_f64;
    } else if (input->kind == SIMDCLIP_SEGMENTS_F32 || input->kind == SIMDCLIP_SEGMENTS_F64) {
        size = sizeof input->segments_f64;
    } else if (input->kind == SIMDCLIP_INDEXED_F32 || input->kind == SIMDCLIP_INDEXED_F64) {
        size = sizeof input->indexed_f64;
    } else if (sc_holds_areas(input->kind)) {
        size = sizeof input->areas_f64;
    }
    memcpy((void *)words, members, size);
    bool found = false;
    for (size_t array = 0; array < SC_ARRAYS; array++) {
        for (size_t i = 0; buffer->bytes[array] > 0 && i < size / sizeof *words; i++) {
            found |= (uintptr_t)words[i] - (uintptr_t)buffer->array[array] < buffer->bytes[array];
        }
    }
    return found;
}

static simdclip_status clip_input(const simdclip_window *window, const simdclip_input *input,
                                  sc_output *output, const simdclip_options *options,
                                  simdclip_result *result) {
    switch (input->kind) {
    case SIMDCLIP_SEGMENTS_F32:
        return sc_clip_segments_f32(window, &input->segments_f32, output, options, result);
    case SIMDCLIP_SEGMENTS_F64:
        return sc_clip_segments_f64(window, &input->segments_f64, output, options, result);
    case SIMDCLIP_SEGMENTS_I32:
        return sc_clip_segments_i32(window, &input->segments_i32, output, options, result);
    case SIMDCLIP_INDEXED_F32:
        return sc_clip_indexed_f32(window, &input->indexed_f32, output, options, result);
    case SIMDCLIP_INDEXED_F64:
        return sc_clip_indexed_f64(window, &input->indexed_f64, output, options, result);
    case SIMDCLIP_POLYLINES_F32:
        return sc_clip_polylines_f32(window, &input->polylines_f32, NULL, output, options, result);
    case SIMDCLIP_POLYLINES_F64:
        return sc_clip_polylines_f64(window, &input->polylines_f64, NULL, output, options, result);
    case SIMDCLIP_AREAS_F32:
        return sc_clip_areas_f32(window, &input->areas_f32, NULL, output, options, result);
    case SIMDCLIP_AREAS_F64:
        return sc_clip_areas_f64(window, &input->areas_f64, NULL, output, options, result);
    case SIMDCLIP_WKB:
        return sc_clip_wkb(window, &input->wkb, output, options, result);
    case SIMDCLIP_LAYER:
        return input->layer ? sc_clip_layer(window, input->layer, output, options, result)
                            : sc_fail_for_null(result);
    }
    sc_result_clear(result);
    return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                   "the input's kind is %d, which is none of simdclip_input_kind",
                   (int)input->kind);
}

static bool give_to_user(void *context, const sc_output *batch) {
    const simdclip_sink *sink = context;
    simdclip_pieces pieces;
    sc_output_view(batch, &pieces);
    return sink->take(sink->context, &pieces);
}

/* The sink may be NULL. */
static simdclip_status clip_with(const simdclip_window *window, const simdclip_input *given,
                                 const simdclip_sink *sink, simdclip_answer *answer,
                                 const simdclip_options *options, simdclip_result *result) {
    if (answer->is_busy) {
        sc_result_clear(result);
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "the answer is in use by a call that has not returned; make another");
    }
    /* The input may be the answer's own `pieces`, which are about to be cleared. */
    const simdclip_input input = *given;
    sc_buffer *buffer = &answer->buffers[reads_from(&input, &answer->buffers[0])];
    buffer->format = answer->wanted;
    buffer->sink = sink ? give_to_user : NULL;
    buffer->sink_context = (void *)sink;
    answer->pieces = (simdclip_pieces){0};
    answer->output = (sc_output){.buffer = buffer};
    answer->is_busy = true;
    answer->pool.was_refused = false;
    const simdclip_status status = clip_input(window, &input, &answer->output, options, result);
    answer->is_busy = false;
    if (status == SIMDCLIP_OK && !sink) {
        sc_output_view(&answer->output, &answer->pieces);
    } else {
        answer->output.buffer = NULL;
    }
    return status;
}

/* A call that fails leaves no pieces, even if it fails at once. */
static simdclip_status fail_for_null(simdclip_answer *answer, simdclip_result *result) {
    if (answer && !answer->is_busy) {
        answer->pieces = (simdclip_pieces){0};
        answer->output.buffer = NULL;
    }
    return sc_fail_for_null(result);
}

simdclip_status simdclip_clip(const simdclip_window *window, const simdclip_input *input,
                              simdclip_answer *answer, const simdclip_options *options,
                              simdclip_result *result) {
    return input && answer && result ? clip_with(window, input, NULL, answer, options, result)
                                     : fail_for_null(answer, result);
}

simdclip_status simdclip_clip_to_sink(const simdclip_window *window, const simdclip_input *input,
                                      const simdclip_sink *sink, simdclip_answer *answer,
                                      const simdclip_options *options, simdclip_result *result) {
    if (!input || !sink || !sink->take || !result) {
        return fail_for_null(answer, result);
    }
    if (answer) {
        return clip_with(window, input, sink, answer, options, result);
    }
    simdclip_status status = simdclip_answer_create(NULL, &answer, result);
    status = answer ? clip_with(window, input, sink, answer, options, result) : status;
    simdclip_answer_destroy(answer);
    return status;
}
