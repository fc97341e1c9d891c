/* The batch calls for segments in columns: checks their arguments, and starts the work. */
#include "batch.h"
#include "clip/drivers.h"
#include "core/report.h"
#include "output/buffer.h"
#include "output/runner.h"
#include "plain_call.h"

/* The rows that a thread takes at a time. */
enum { CHUNK_ROWS = 8192 };

static const char *const column_names[] = {"x0", "y0", "x1", "y1", "z0", "z1", "w0", "w1"};

/* Finds how many columns the input has, and checks that they and those of the output are there. */
static simdclip_status check_columns(sc_segment_batch *batch, sc_output *to,
                                     simdclip_result *result) {
    sc_columns *input = &batch->input, *output = &to->columns;
    input->count = 2 * batch->call->window.dimensions;
    for (size_t i = input->count; i < SC_COORDINATE_COLUMNS; i++) {
        input->count = input->at[i] ? i / 2 * 2 + 2 : input->count;
    }
    output->count = input->count;
    input->stride += input->stride == 0;
    output->stride += output->stride == 0;
    size_t shared = 0;
    for (size_t i = 0; batch->count && i < input->count; i++) {
        if (!input->at[i] || (!output->at[i] && to->capacity.pieces)) {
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

/* For an output whose arrays are the library's own. */
static void choose_layout(const sc_columns *input, sc_format *format) {
    const size_t dimensions = input->count / 2;
    format->packed = format->segment_layout == SIMDCLIP_LAYOUT_OF_INPUT
                         ? input->stride > 1
                         : format->segment_layout == SIMDCLIP_LAYOUT_ROWS;
    for (size_t place = 0; place < SC_MOST_COLUMNS; place++) {
        format->column_at[place] = (uint8_t)sc_column_of(place % dimensions, place >= dimensions);
    }
}

static bool clip_range(const void *input, const sc_call *call, size_t first, size_t past,
                       sc_output *output) {
    const sc_segment_batch *batch = input;
    if (call == batch->call) {
        return SC_TYPED(sc_clip_rows)(batch, first, past, output);
    }
    sc_segment_batch own = *batch;
    own.call = call;
    return SC_TYPED(sc_clip_rows)(&own, first, past, output);
}

SC_NO_INLINE simdclip_status check_and_clip(const simdclip_window *window,
                                            const simdclip_options *options, simdclip_type type,
                                            sc_segment_batch *batch, sc_output *output,
                                            simdclip_result *result) {
    sc_task task = {.pool = sc_output_pool(output)};
    sc_call call;
    batch->call = &call;
    simdclip_status status =
        sc_call_prepare(window, options, type, SC_SEGMENTS, &task, &call, result);
    status = status ? status : check_columns(batch, output, result);
    const bool needs_every_row = status == SIMDCLIP_OK && (batch->in_place || output->visible);
    if (needs_every_row) {
        status = check_one_result_each(
            &call.window, output->visible ? "a visibility mask" : "clipping in place", result);
    }
    if (status == SIMDCLIP_OK && call.window.grid) {
        status = SC_TYPED(sc_check_segment_limit)(batch, result);
    }
    if (status != SIMDCLIP_OK) {
        return status;
    }
    if (output->buffer) {
        choose_layout(&batch->input, &output->buffer->format);
    }
    batch->kernels = SC_TYPED(sc_kernels_for)(call.isa);
    const bool is_open = sc_output_open(
        output, &task, type == SIMDCLIP_I32 ? SIMDCLIP_SEGMENTS_I32 : SC_KIND(SIMDCLIP_SEGMENTS),
        batch->input.count / 2, sc_shape_has_cells(window->shape));
    if (needs_every_row && output->capacity.pieces < batch->count) {
        output->count.pieces = batch->count;
    } else if (is_open) {
        sc_run_items(&(sc_items){batch, batch->count, clip_range, NULL, CHUNK_ROWS}, &call, output);
    }
    return sc_output_close(output, result);
}

simdclip_status SC_TYPED(sc_clip_batch)(const simdclip_window *window,
                                        const simdclip_options *options, simdclip_type type,
                                        sc_segment_batch *batch, sc_output *output,
                                        simdclip_result *result) {
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status = check_and_clip(window, options, type, batch, output, result);
    sc_float_mode_leave(mode);
    return status;
}

/* The commonest call has x and y alone, a rectangle and no options. If its arguments are sure to
 * pass their checks, this gives it straight to the stream kernel. False for any other call. */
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

simdclip_status SC_TYPED(sc_clip_segments)(const simdclip_window *window,
                                           const SC_TYPED(simdclip_segments) * input,
                                           sc_output *output, const simdclip_options *options,
                                           simdclip_result *result) {
    sc_segment_batch batch = {
        .input = {.at = {(void *)input->x0, (void *)input->y0, (void *)input->x1, (void *)input->y1,
                         (void *)input->z0, (void *)input->z1, (void *)input->w0,
                         (void *)input->w1},
                  .stride = input->stride},
        .count = input->count};
    return SC_TYPED(sc_clip_batch)(window, options, SC_TYPE, &batch, output, result);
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
    sc_output fixed;
    sc_wrap_segment_output(output, &fixed);
    return SC_TYPED(sc_clip_segments)(window, input, &fixed, options, result);
}

#if SC_BITS == 64
simdclip_status sc_clip_segments_i32(const simdclip_window *window,
                                     const simdclip_segments_i32 *input, sc_output *output,
                                     const simdclip_options *options, simdclip_result *result) {
    sc_segment_batch batch = {.input = {.at = {(void *)input->x0, (void *)input->y0,
                                               (void *)input->x1, (void *)input->y1},
                                        .stride = input->stride,
                                        .integers = true},
                              .count = input->count};
    return SC_TYPED(sc_clip_batch)(window, options, SIMDCLIP_I32, &batch, output, result);
}

simdclip_status simdclip_clip_segments_i32(const simdclip_window *window,
                                           const simdclip_segments_i32 *input,
                                           const simdclip_segment_output_i32 *output,
                                           const simdclip_options *options,
                                           simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    sc_output fixed = {.capacity.pieces = output->capacity,
                       .source = output->source,
                       .flags = output->flags,
                       .t0 = output->t0,
                       .t1 = output->t1,
                       .visible = output->visible,
                       .columns = {.at = {output->x0, output->y0, output->x1, output->y1},
                                   .stride = output->stride,
                                   .integers = true}};
    return sc_clip_segments_i32(window, input, &fixed, options, result);
}
#endif
