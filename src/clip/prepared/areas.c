/* Clips the areas of a layer. */
#include "clip/areas/batch.h"
#include "core/report.h"
#include "layer.h"

simdclip_status SC_TYPED(simdclip_clip_layer_areas)(const simdclip_window *window,
                                                    const simdclip_layer *layer,
                                                    const sc_area_output *output,
                                                    const simdclip_options *options,
                                                    simdclip_result *result) {
    if (!layer || !output || !result) {
        return sc_fail_for_null(result);
    }
    sc_result_clear(result);
    const simdclip_status status = sc_check_layer(layer, SC_TYPE, SC_AREAS, result);
    return status ? status
                  : SC_TYPED(simdclip_clip_areas)(window, &layer->SC_TYPED(areas), output, options,
                                                  result);
}
