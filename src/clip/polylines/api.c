/* The calls for polylines: checks their arguments, and starts the work. */
#include "builder.h"
#include "clip/drivers.h"
#include "clip/prepared/layer.h"
#include "core/float_mode.h"
#include "core/report.h"

/* A thread takes the lines that start within this many vertices. */
enum { CHUNK_VERTICES = 1 << 14 };

simdclip_status SC_TYPED(sc_check_polylines)(const sc_polylines *input, simdclip_result *result) {
    if (input->dimensions < 2 || input->dimensions > SIMDCLIP_MAX_DIMENSIONS) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "a vertex has %zu dimensions, and may have 2 to %d", input->dimensions,
                       SIMDCLIP_MAX_DIMENSIONS);
    }
    if (input->vertex_count && !input->coordinates) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the input's coordinates are NULL");
    }
    return sc_check_offsets(input->offsets, input->count, input->vertex_count, "offsets",
                            "vertices", result);
}

static simdclip_status check_buffers(const sc_window *window, const sc_polylines *input,
                                     const sc_output *output, simdclip_result *result) {
    if (input->vertex_count && input->dimensions < window->dimensions) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "a vertex has %zu dimensions, but this window needs x, y%s",
                       input->dimensions, window->dimensions == 3 ? " and z" : ", z and w");
    }
    const char *missing = output->capacity.vertices && !output->coordinates ? "output's coordinates"
                          : output->capacity.pieces && !output->offsets     ? "output's offsets"
                                                                            : NULL;
    if (missing) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the %s are NULL", missing);
    }
    if ((output->capacity.vertices && input->vertex_count &&
         output->coordinates == input->coordinates) ||
        (output->offsets && output->offsets == input->offsets)) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED,
                       "polylines cannot be clipped in place; give the output its own arrays");
    }
    return SIMDCLIP_OK;
}

static size_t first_vertex_of(const void *input, size_t line) {
    return (size_t)((const sc_line_input *)input)->lines.offsets[line];
}

SC_NO_INLINE simdclip_status check_and_clip(const simdclip_window *window,
                                            const sc_polylines *given, const simdclip_layer *layer,
                                            sc_output *output, const simdclip_options *options,
                                            simdclip_result *result) {
    sc_task task = {.pool = sc_output_pool(output)};
    sc_call call;
    sc_line_input input = {*given, NULL};
    input.lines.dimensions = given->dimensions ? given->dimensions : 2;
    simdclip_status status =
        sc_call_prepare(window, options, SC_TYPE, SC_POLYLINES, &task, &call, result);
    if (status == SIMDCLIP_OK) {
        status = layer ? sc_check_layer(layer, SC_TYPE, SC_POLYLINES, result)
                       : SC_TYPED(sc_check_polylines)(&input.lines, result);
    }
    status = status ? status : check_buffers(&call.window, &input.lines, output, result);
    status = status ? status : SC_TYPED(sc_check_line_limit)(&input.lines, &call, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    const sc_items lines = {&input, given->count, SC_TYPED(sc_clip_line_range), first_vertex_of,
                            CHUNK_VERTICES};
    if (!sc_output_open(output, &task, SC_KIND(SIMDCLIP_POLYLINES), input.lines.dimensions,
                        sc_shape_has_cells(window->shape))) {
        return sc_output_close(output, result);
    }
    /* A layer's tree knows only x and y. */
    if (layer && call.window.dimensions == 2) {
        sc_run_selected(layer, lines, &input.selection, &call, output);
    } else {
        sc_run_items(&lines, &call, output);
    }
    return sc_output_close(output, result);
}

simdclip_status SC_TYPED(sc_clip_polylines)(const simdclip_window *window,
                                            const sc_polylines *input, const simdclip_layer *layer,
                                            sc_output *output, const simdclip_options *options,
                                            simdclip_result *result) {
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status = check_and_clip(window, input, layer, output, options, result);
    sc_float_mode_leave(mode);
    return status;
}

static simdclip_status clip_to_arrays(const simdclip_window *window, const sc_polylines *input,
                                      const simdclip_layer *layer,
                                      const SC_TYPED(simdclip_polyline_output) * output,
                                      const simdclip_options *options, simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    sc_output fixed = {
        .capacity = {.pieces = output->capacity, .vertices = output->vertex_capacity},
        .offsets = output->offsets,
        .coordinates = output->coordinates,
        .source = output->source,
        .flags = output->flags,
        .cell = output->cell};
    return SC_TYPED(sc_clip_polylines)(window, input, layer, &fixed, options, result);
}

simdclip_status SC_TYPED(simdclip_clip_polylines)(const simdclip_window *window,
                                                  const sc_polylines *input,
                                                  const SC_TYPED(simdclip_polyline_output) * output,
                                                  const simdclip_options *options,
                                                  simdclip_result *result) {
    return clip_to_arrays(window, input, NULL, output, options, result);
}

simdclip_status
SC_TYPED(simdclip_clip_layer_polylines)(const simdclip_window *window, const simdclip_layer *layer,
                                        const SC_TYPED(simdclip_polyline_output) * output,
                                        const simdclip_options *options, simdclip_result *result) {
    return clip_to_arrays(window, layer ? &layer->SC_TYPED(lines) : NULL, layer, output, options,
                          result);
}
