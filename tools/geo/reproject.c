#include "mover.h"

#include <stdlib.h>

static void move_part(geo_mover *mover, const geo_rings *strips, const geo_node *nodes,
                      geo_samples *samples, size_t part, geo_rings *moved) {
    double gap = geo_close_part(mover, strips, nodes, part, false, moved);
    geo_verdict verdict = geo_judge(mover, samples, strips, part, moved, gap);
    if (verdict.wrong > verdict.right) {
        geo_drop_part(moved);
        geo_close_part(mover, strips, nodes, part, true, moved);
        verdict = geo_judge(mover, samples, strips, part, moved, gap);
    }
    if (verdict.wrong > 0) {
        geo_refuse(mover, "it would cover other ground in the layer's CRS", verdict.place);
    } else if (verdict.right == 0 && strips->point_count > 0) {
        geo_refuse(mover, "no point comes back from the layer's CRS to test it on",
                   *strips->points);
    }
}

simdclip_status geo_reproject(const geo_projection *projection, const simdclip_rings *given,
                              geo_rings *moved, simdclip_result *result) {
    *moved = (geo_rings){0};
    *result = (simdclip_result){0};
    geo_mover mover = {.projection = projection, .result = result};
    size_t capacity = 0;
    mover.scratch = geo_reserve(&mover, NULL, &capacity, (size_t)3 * GEO_BLOCK, sizeof(geo_point));
    geo_rings strips = {0};
    geo_describe_maps(&mover);
    geo_cut_strips(&mover, given, &strips);
    geo_node *nodes = geo_trace(&mover, &strips);
    geo_samples *samples = geo_samples_create(&mover, &strips);
    for (size_t part = 0; geo_ok(&mover) && part < strips.part_count; part++) {
        move_part(&mover, &strips, nodes, samples, part, moved);
    }
    geo_samples_free(samples);
    free(nodes);
    geo_rings_free(&strips);
    free(mover.scratch);
    return mover.status;
}
