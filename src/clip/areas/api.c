/* The public area call: checks its arguments, and reports the outcome. */
#include "batch.h"
#include "clip/prepared/layer.h"
#include "core/float_mode.h"
#include "core/report.h"

static const char *missing_array(const sc_areas *input, const sc_area_output *output) {
    return input->vertex_count && !input->coordinates        ? "input's coordinates"
           : output->vertex_capacity && !output->coordinates ? "output's coordinates"
           : output->ring_capacity && !output->ring_offsets  ? "output's ring_offsets"
           : output->part_capacity && !output->part_offsets  ? "output's part_offsets"
           : output->capacity && !output->offsets            ? "output's offsets"
                                                             : NULL;
}

static bool shares_an_array(const sc_areas *input, const sc_area_output *output) {
    return (output->vertex_capacity && input->vertex_count &&
            output->coordinates == input->coordinates) ||
           (output->ring_offsets && output->ring_offsets == input->ring_offsets) ||
           (output->part_offsets && output->part_offsets == input->part_offsets) ||
           (output->offsets && output->offsets == input->offsets);
}

static simdclip_status check_arrays(const sc_areas *input, const sc_area_output *output,
                                    simdclip_result *result) {
    const char *missing = missing_array(input, output);
    if (missing) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the %s are NULL", missing);
    }
    if (shares_an_array(input, output)) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED,
                       "areas cannot be clipped in place; give the output its own arrays");
    }
    return SIMDCLIP_OK;
}

simdclip_status SC_TYPED(sc_check_areas)(sc_areas *input, const sc_area_output *output,
                                         simdclip_result *result) {
    static const int64_t only_zero[1];
    input->dimensions = input->dimensions ? input->dimensions : 2;
    input->count = input->offsets ? input->count : input->part_count;
    if (input->dimensions < 2 || input->dimensions > SIMDCLIP_MAX_DIMENSIONS) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "a vertex has %zu dimensions, and may have 2 to %d", input->dimensions,
                       SIMDCLIP_MAX_DIMENSIONS);
    }
    simdclip_status status = check_arrays(input, output, result);
    status = status ? status
                    : sc_check_offsets(input->ring_offsets, input->ring_count, input->vertex_count,
                                       "ring_offsets", "vertices", result);
    status = status ? status
                    : sc_check_offsets(input->part_offsets, input->part_count, input->ring_count,
                                       "part_offsets", "rings", result);
    if (status == SIMDCLIP_OK && input->offsets) {
        status = sc_check_offsets(input->offsets, input->count, input->part_count, "offsets",
                                  "parts", result);
    }
    input->ring_offsets = input->ring_offsets ? input->ring_offsets : only_zero;
    input->part_offsets = input->part_offsets ? input->part_offsets : only_zero;
    return status;
}

simdclip_status SC_TYPED(sc_area_batch_report)(const sc_area_batch *batch,
                                               simdclip_result *result) {
    const sc_area_counts *counts = &batch->counts;
    const sc_area_output *output = &batch->output;
    result->count = counts->pieces;
    result->part_count = counts->parts;
    result->ring_count = counts->rings;
    result->vertex_count = counts->vertices;
    result->invalid_count = counts->invalid;
    if (sc_area_counts_fit(counts, output)) {
        return SIMDCLIP_OK;
    }
    return sc_fail(result, SIMDCLIP_OUTPUT_TOO_SMALL,
                   "the output has room for %zu pieces, %zu parts, %zu rings and %zu vertices, and "
                   "needs %zu, %zu, %zu and %zu",
                   output->capacity, output->part_capacity, output->ring_capacity,
                   output->vertex_capacity, counts->pieces, counts->parts, counts->rings,
                   counts->vertices);
}

/* If there is a layer, the input is its own, and has been checked. */
SC_NO_INLINE simdclip_status check_and_clip(const simdclip_window *window, const sc_areas *input,
                                            const simdclip_layer *layer,
                                            const sc_area_output *output,
                                            const simdclip_options *options,
                                            simdclip_result *result) {
    sc_task task = {0};
    sc_call call;
    sc_area_batch batch = {.call = &call, .input = *input, .output = *output};
    simdclip_status status =
        sc_call_prepare(window, options, SC_TYPE, SC_AREAS, &task, &call, result);
    if (layer) {
        status = status ? status : sc_check_layer(layer, SC_TYPE, SC_AREAS, result);
        status = status ? status : check_arrays(input, output, result);
    } else {
        status = status ? status : SC_TYPED(sc_check_areas)(&batch.input, output, result);
    }
    if (status != SIMDCLIP_OK) {
        return status;
    }
    int64_t *const offsets[] = {output->offsets, output->part_offsets, output->ring_offsets};
    for (size_t i = 0; i < 3; i++) {
        if (offsets[i]) {
            offsets[i][0] = 0;
        }
    }
    const bool done = layer ? SC_TYPED(sc_area_batch_clip_layer)(&batch, layer)
                            : SC_TYPED(sc_area_batch_clip_all)(&batch);
    SC_TYPED(sc_area_batch_free)(&batch);
    return done ? SC_TYPED(sc_area_batch_report)(&batch, result)
                : sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory while clipping %zu areas",
                          batch.input.count);
}

simdclip_status SC_TYPED(simdclip_clip_areas)(const simdclip_window *window, const sc_areas *input,
                                              const sc_area_output *output,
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

simdclip_status SC_TYPED(simdclip_clip_layer_areas)(const simdclip_window *window,
                                                    const simdclip_layer *layer,
                                                    const sc_area_output *output,
                                                    const simdclip_options *options,
                                                    simdclip_result *result) {
    if (!layer || !output || !result) {
        return sc_fail_for_null(result);
    }
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status =
        check_and_clip(window, &layer->SC_TYPED(areas), layer, output, options, result);
    sc_float_mode_leave(mode);
    return status;
}
