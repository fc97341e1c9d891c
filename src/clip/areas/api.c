/* The calls for areas, which are filled polygons: checks their arguments, and starts the work. */
#include "batch.h"
#include "clip/drivers.h"
#include "clip/prepared/layer.h"
#include "core/float_mode.h"
#include "core/report.h"

/* A thread takes the areas that start within this many vertices. */
enum { CHUNK_VERTICES = 1 << 14 };

static simdclip_status check_output(const sc_areas *input, const sc_output *output,
                                    simdclip_result *result) {
    const sc_counts *room = &output->capacity;
    const char *missing = room->vertices && !output->coordinates ? "coordinates"
                          : room->rings && !output->ring_offsets ? "ring_offsets"
                          : room->parts && !output->part_offsets ? "part_offsets"
                          : room->pieces && !output->offsets     ? "offsets"
                                                                 : NULL;
    if (missing) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the output's %s are NULL", missing);
    }
    if ((room->vertices && input->vertex_count && output->coordinates == input->coordinates) ||
        (output->ring_offsets && output->ring_offsets == input->ring_offsets) ||
        (output->part_offsets && output->part_offsets == input->part_offsets) ||
        (output->offsets && output->offsets == input->offsets)) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED,
                       "areas cannot be clipped in place; give the output its own arrays");
    }
    return SIMDCLIP_OK;
}

simdclip_status SC_TYPED(sc_check_areas)(sc_areas *input, simdclip_result *result) {
    static const int64_t only_zero[1];
    input->dimensions = input->dimensions ? input->dimensions : 2;
    input->count = input->offsets ? input->count : input->part_count;
    if (input->dimensions < 2 || input->dimensions > SIMDCLIP_MAX_DIMENSIONS) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "a vertex has %zu dimensions, and may have 2 to %d", input->dimensions,
                       SIMDCLIP_MAX_DIMENSIONS);
    }
    if (input->vertex_count && !input->coordinates) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the input's coordinates are NULL");
    }
    simdclip_status status =
        sc_check_offsets(input->ring_offsets, input->ring_count, input->vertex_count,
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

static size_t first_vertex_of(const void *batch, size_t area) {
    return sc_first_vertex(&((const sc_area_batch *)batch)->input, area);
}

SC_NO_INLINE simdclip_status check_and_clip(const simdclip_window *window, const sc_areas *input,
                                            const simdclip_layer *layer, sc_output *output,
                                            const simdclip_options *options,
                                            simdclip_result *result) {
    sc_task task = {.pool = sc_output_pool(output)};
    sc_call call;
    sc_area_batch batch = {.input = *input};
    simdclip_status status =
        sc_call_prepare(window, options, SC_TYPE, SC_AREAS, &task, &call, result);
    if (status == SIMDCLIP_OK) {
        status = layer ? sc_check_layer(layer, SC_TYPE, SC_AREAS, result)
                       : SC_TYPED(sc_check_areas)(&batch.input, result);
    }
    status = status ? status : check_output(input, output, result);
    status = status ? status : SC_TYPED(sc_check_area_limit)(&batch.input, &call, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    const sc_items areas = {&batch, batch.input.count, SC_TYPED(sc_clip_area_range),
                            first_vertex_of, CHUNK_VERTICES};
    if (!sc_output_open(output, &task, SC_KIND(SIMDCLIP_AREAS), batch.input.dimensions,
                        sc_shape_has_cells(window->shape))) {
        return sc_output_close(output, result);
    }
    /* A layer's tree decides exactly, and a named algorithm might decide otherwise. */
    if (layer && call.algorithm == SIMDCLIP_EXACT) {
        batch.runs = layer->runs.ends ? &layer->runs : NULL;
        sc_run_selected(layer, areas, &batch.selection, &call, output);
    } else {
        sc_run_items(&areas, &call, output);
    }
    return sc_output_close(output, result);
}

simdclip_status SC_TYPED(sc_clip_areas)(const simdclip_window *window, const sc_areas *input,
                                        const simdclip_layer *layer, sc_output *output,
                                        const simdclip_options *options, simdclip_result *result) {
    const sc_float_mode mode = sc_float_mode_enter();
    const simdclip_status status = check_and_clip(window, input, layer, output, options, result);
    sc_float_mode_leave(mode);
    return status;
}

static simdclip_status clip_to_arrays(const simdclip_window *window, const sc_areas *input,
                                      const simdclip_layer *layer,
                                      const SC_TYPED(simdclip_area_output) * output,
                                      const simdclip_options *options, simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    sc_output fixed = {.capacity = {{output->capacity, output->part_capacity, output->ring_capacity,
                                     output->vertex_capacity}},
                       .offsets = output->offsets,
                       .part_offsets = output->part_offsets,
                       .ring_offsets = output->ring_offsets,
                       .coordinates = output->coordinates,
                       .source = output->source,
                       .flags = output->flags,
                       .cell = output->cell};
    return SC_TYPED(sc_clip_areas)(window, input, layer, &fixed, options, result);
}

simdclip_status SC_TYPED(simdclip_clip_areas)(const simdclip_window *window, const sc_areas *input,
                                              const SC_TYPED(simdclip_area_output) * output,
                                              const simdclip_options *options,
                                              simdclip_result *result) {
    return clip_to_arrays(window, input, NULL, output, options, result);
}

simdclip_status SC_TYPED(simdclip_clip_layer_areas)(const simdclip_window *window,
                                                    const simdclip_layer *layer,
                                                    const SC_TYPED(simdclip_area_output) * output,
                                                    const simdclip_options *options,
                                                    simdclip_result *result) {
    return clip_to_arrays(window, layer ? &layer->SC_TYPED(areas) : NULL, layer, output, options,
                          result);
}
