/* The public polyline call: checks its arguments, and reports the outcome. */
#include "builder.h"
#include "clip/prepared/layer.h"
#include "core/float_mode.h"
#include "core/report.h"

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
                                     const sc_polyline_output *output, simdclip_result *result) {
    if (input->vertex_count && input->dimensions < window->dimensions) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "a vertex has %zu dimensions, but this window needs x, y%s",
                       input->dimensions, window->dimensions == 3 ? " and z" : ", z and w");
    }
    const char *missing = output->vertex_capacity && !output->coordinates ? "output's coordinates"
                          : output->capacity && !output->offsets          ? "output's offsets"
                                                                          : NULL;
    if (missing) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the %s are NULL", missing);
    }
    if ((output->vertex_capacity && input->vertex_count &&
         output->coordinates == input->coordinates) ||
        (output->offsets && output->offsets == input->offsets)) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED,
                       "polylines cannot be clipped in place; give the output its own arrays");
    }
    return SIMDCLIP_OK;
}

/* If there is a layer, the input is its own, and has been checked. */
SC_NO_INLINE simdclip_status check_and_clip(const simdclip_window *window,
                                            const sc_polylines *input, const simdclip_layer *layer,
                                            const sc_polyline_output *output,
                                            const simdclip_options *options,
                                            simdclip_result *result) {
    sc_task task = {0};
    sc_call call;
    sc_builder builder = {
        .call = &call, .window = &call.window, .input = *input, .output = *output};
    builder.input.dimensions = input->dimensions ? input->dimensions : 2;
    simdclip_status status =
        sc_call_prepare(window, options, SC_TYPE, SC_POLYLINES, &task, &call, result);
    if (status == SIMDCLIP_OK) {
        status = layer ? sc_check_layer(layer, SC_TYPE, SC_POLYLINES, result)
                       : SC_TYPED(sc_check_polylines)(&builder.input, result);
    }
    status = status ? status : check_buffers(&call.window, &builder.input, output, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    builder.kernels = SC_TYPED(sc_kernels_for)(call.isa);
    builder.output.cell = sc_shape_has_cells(window->shape) ? output->cell : NULL;
    if (output->offsets) {
        output->offsets[0] = 0;
    }
    if (!(layer ? SC_TYPED(sc_trace_layer)(&builder, layer)
                : SC_TYPED(sc_trace_on_threads)(&builder))) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory while clipping %zu lines",
                       input->count);
    }
    result->count = builder.count;
    result->vertex_count = builder.vertex_count;
    result->invalid_count = builder.invalid;
    if (builder.count > output->capacity || builder.vertex_count > output->vertex_capacity) {
        return sc_fail(result, SIMDCLIP_OUTPUT_TOO_SMALL,
                       "the output has room for %zu pieces and %zu vertices, and needs %zu and %zu",
                       output->capacity, output->vertex_capacity, builder.count,
                       builder.vertex_count);
    }
    return SIMDCLIP_OK;
}

simdclip_status SC_TYPED(simdclip_clip_polylines)(const simdclip_window *window,
                                                  const sc_polylines *input,
                                                  const sc_polyline_output *output,
                                                  const simdclip_options *options,
                                                  simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status = check_and_clip(window, input, NULL, output, options, result);
    sc_float_mode_leave(mode);
    return status;
}

simdclip_status SC_TYPED(simdclip_clip_layer_polylines)(const simdclip_window *window,
                                                        const simdclip_layer *layer,
                                                        const sc_polyline_output *output,
                                                        const simdclip_options *options,
                                                        simdclip_result *result) {
    if (!layer || !output || !result) {
        return sc_fail_for_null(result);
    }
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status =
        check_and_clip(window, &layer->SC_TYPED(lines), layer, output, options, result);
    sc_float_mode_leave(mode);
    return status;
}
