/* The public batch calls for segments: checks their arguments, and reports the outcome. */
#include "batch.h"
#include "core/report.h"
#include "plain_call.h"

static const char *const column_names[] = {"x0", "y0", "x1", "y1", "z0", "z1", "w0", "w1"};

static simdclip_status check_columns(sc_segment_batch *batch, sc_segment_sink *sink,
                                     simdclip_result *result) {
    sc_columns *input = &batch->input, *output = &sink->columns;
    input->count = 2 * batch->call.window.dimensions;
    for (size_t i = input->count; i < SC_COORDINATE_COLUMNS; i++) {
        input->count = input->at[i] ? i / 2 * 2 + 2 : input->count;
    }
    output->count = input->count;
    input->stride += input->stride == 0;
    output->stride += output->stride == 0;
    size_t shared = 0;
    for (size_t i = 0; batch->count && i < input->count; i++) {
        if (!input->at[i] || (!output->at[i] && sink->capacity)) {
            return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the %s's %s is NULL",
                           input->at[i] ? "output" : "input", column_names[i]);
        }
        shared += input->at[i] == output->at[i];
    }
    batch->in_place = shared > 0;
    if (batch->in_place && (shared < input->count || input->stride != output->stride)) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "clipping in place needs all of the input's pointers, and its stride");
    }
    SC_TYPED(sc_columns_detect_rows)(input);
    SC_TYPED(sc_columns_detect_rows)(output);
    return SIMDCLIP_OK;
}

static simdclip_status check_one_result_each(const sc_window *window, const char *what,
                                             simdclip_result *result) {
    return sc_window_is_convex(window) && window->keep == SIMDCLIP_KEEP_INSIDE
               ? SIMDCLIP_OK
               : sc_fail(result, SIMDCLIP_NOT_OFFERED,
                         "%s is offered with a convex window and the inside kept; compacted output "
                         "to other arrays takes any",
                         what);
}

static simdclip_status too_small(size_t needed, size_t capacity, simdclip_result *result) {
    result->count = needed;
    return sc_fail(result, SIMDCLIP_OUTPUT_TOO_SMALL,
                   "the output has room for %zu segments, and needs %zu", capacity, needed);
}

SC_NO_INLINE simdclip_status check_and_clip(const simdclip_window *window,
                                            const simdclip_options *options, simdclip_type type,
                                            sc_segment_batch *batch, sc_segment_sink *sink,
                                            simdclip_result *result) {
    sc_task task = {0};
    simdclip_status status =
        sc_call_prepare(window, options, type, SC_SEGMENTS, &task, &batch->call, result);
    status = status ? status : check_columns(batch, sink, result);
    if (status == SIMDCLIP_OK && (batch->in_place || sink->visible)) {
        status = check_one_result_each(
            &batch->call.window, sink->visible ? "a visibility mask" : "clipping in place", result);
        status = status || sink->capacity >= batch->count
                     ? status
                     : too_small(batch->count, sink->capacity, result);
    }
    if (status != SIMDCLIP_OK) {
        return status;
    }
    batch->kernels = SC_TYPED(sc_kernels_for)(batch->call.isa);
    sink->cell = sc_shape_has_cells(window->shape) ? sink->cell : NULL;
    if (!SC_TYPED(sc_clip_rows_on_threads)(batch, sink)) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory while clipping %zu segments",
                       batch->count);
    }
    result->count = sink->count;
    result->invalid_count = sink->invalid;
    return sink->count > sink->capacity ? too_small(sink->count, sink->capacity, result)
                                        : SIMDCLIP_OK;
}

simdclip_status SC_TYPED(sc_clip_batch)(const simdclip_window *window,
                                        const simdclip_options *options, simdclip_type type,
                                        sc_segment_batch *batch, sc_segment_sink *sink,
                                        simdclip_result *result) {
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status = check_and_clip(window, options, type, batch, sink, result);
    sc_float_mode_leave(mode);
    return status;
}

/* Streams a plain call whose arguments are sure to pass their checks. False for any other. */
static bool clip_if_plain(const simdclip_window *window, const SC_TYPED(simdclip_segments) * in,
                          const SC_TYPED(simdclip_segment_output) * out,
                          const simdclip_options *options, simdclip_result *result) {
    const simdclip_isa isa = sc_isa_of_plain_call(window, options);
    sc_stream stream;
    stream.from =
        (sc_plain_columns){.at = {(real *)in->x0, (real *)in->y0, (real *)in->x1, (real *)in->y1}};
    stream.to = (sc_plain_columns){.at = {out->x0, out->y0, out->x1, out->y1}};
    const int shared =
        (in->x0 == out->x0) + (in->y0 == out->y0) + (in->x1 == out->x1) + (in->y1 == out->y1);
    if (isa == SIMDCLIP_ISA_AUTO || in->count > out->capacity || in->count > SC_STREAM_ROWS ||
        in->z0 || in->z1 || in->w0 || in->w1 || out->t0 || out->t1 || out->flags || out->visible ||
        (shared && (shared < 4 || in->stride != out->stride)) ||
        !sc_plain_detect(&stream.from, in->stride) || !sc_plain_detect(&stream.to, out->stride)) {
        return false;
    }
    stream.destination = &stream.to;
    stream.count = in->count;
    stream.source = out->source;
    stream.first_source = 0;
    stream.rows = NULL;
    sc_box box;
    sc_round_rect(window, SC_TYPE, &box);
    SC_TYPED(sc_kernels_for)(isa)->exact_stream(&box, &stream);
    sc_result_clear(result);
    result->count = stream.kept;
    result->invalid_count = stream.invalid;
    return true;
}

simdclip_status SC_TYPED(simdclip_clip_segments)(const simdclip_window *window,
                                                 const SC_TYPED(simdclip_segments) * input,
                                                 const SC_TYPED(simdclip_segment_output) * output,
                                                 const simdclip_options *options,
                                                 simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    if (clip_if_plain(window, input, output, options, result)) {
        return SIMDCLIP_OK;
    }
    sc_segment_batch batch;
    batch.input = (sc_columns){.at = {(void *)input->x0, (void *)input->y0, (void *)input->x1,
                                      (void *)input->y1, (void *)input->z0, (void *)input->z1,
                                      (void *)input->w0, (void *)input->w1},
                               .stride = input->stride};
    batch.count = input->count;
    sc_segment_sink sink = sc_sink_of(output);
    return SC_TYPED(sc_clip_batch)(window, options, SC_TYPE, &batch, &sink, result);
}

#if SC_BITS == 64
simdclip_status simdclip_clip_segments_i32(const simdclip_window *window,
                                           const simdclip_segments_i32 *input,
                                           const simdclip_segment_output_i32 *output,
                                           const simdclip_options *options,
                                           simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    sc_segment_batch batch;
    batch.input = (sc_columns){
        .at = {(void *)input->x0, (void *)input->y0, (void *)input->x1, (void *)input->y1},
        .stride = input->stride,
        .integers = true};
    batch.count = input->count;
    sc_segment_sink sink = {{.at = {output->x0, output->y0, output->x1, output->y1},
                             .stride = output->stride,
                             .integers = true},
                            output->capacity,
                            output->source,
                            output->t0,
                            output->t1,
                            output->flags,
                            output->visible,
                            .cell = NULL};
    return SC_TYPED(sc_clip_batch)(window, options, SIMDCLIP_I32, &batch, &sink, result);
}

#endif
