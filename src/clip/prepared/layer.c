/* The functions on a prepared layer that do not depend on its coordinate type. */
#include "layer.h"

#include "clip/drivers.h"
#include "core/report.h"
#include "window/check.h"

static const char *name_of(sc_geometry geometry) {
    return geometry == SC_AREAS ? "areas" : "polylines";
}

simdclip_status sc_check_layer(const simdclip_layer *layer, simdclip_type type,
                               sc_geometry geometry, simdclip_result *result) {
    if (layer->type != type || layer->geometry != geometry) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the layer holds %s %s, not %s %s",
                       sc_type_name(layer->type), name_of(layer->geometry), sc_type_name(type),
                       name_of(geometry));
    }
    return SIMDCLIP_OK;
}

simdclip_status sc_clip_layer(const simdclip_window *window, const simdclip_layer *layer,
                              sc_output *output, const simdclip_options *options,
                              simdclip_result *result) {
    const bool is_f32 = layer->type == SIMDCLIP_F32;
    if (layer->geometry == SC_AREAS) {
        return is_f32
                   ? sc_clip_areas_f32(window, &layer->areas_f32, layer, output, options, result)
                   : sc_clip_areas_f64(window, &layer->areas_f64, layer, output, options, result);
    }
    return is_f32
               ? sc_clip_polylines_f32(window, &layer->lines_f32, layer, output, options, result)
               : sc_clip_polylines_f64(window, &layer->lines_f64, layer, output, options, result);
}

size_t simdclip_layer_bytes(const simdclip_layer *layer) {
    return layer ? sizeof *layer + (layer->count + 1) * sizeof *layer->tree.items +
                       layer->tree.node_count * sizeof(sc_node) +
                       layer->run_box_count * sizeof(sc_box) +
                       layer->ringed_areas.capacity * sizeof(sc_ringed_area) + layer->ringed_bytes
                 : 0;
}

void simdclip_layer_destroy(simdclip_layer *layer) {
    if (layer) {
        sc_box_tree_free(&layer->tree);
        sc_ringed_area *ringed = layer->ringed_areas.items;
        for (size_t i = 0; i < layer->ringed_areas.count; i++) {
            sc_box_tree_free(&ringed[i].rings);
            free(ringed[i].shells);
        }
        sc_list_free(&layer->ringed_areas);
        free(layer->runs.level[0]);
        free(layer);
    }
}
