#include "mover.h"

#include <stdlib.h>
#include <string.h>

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

/* Rounding, or an inexact inverse, puts a vertex on the rim of a world map just outside it. Such a
 * vertex is drawn towards the middle, by the least of these shares that brings it onto the map. */
static void draw_in_from_rim(geo_mover *mover, geo_point *points, size_t count) {
    static const double SHARES[] = {1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4};
    geo_point *tried = mover->scratch + GEO_BLOCK;
    geo_point *found = tried + GEO_BLOCK;
    memcpy(found, points, count * sizeof *points);
    geo_erase_off_map(mover, GEO_MASK_TO_GLOBE, found, count, GEO_SLACK);
    for (size_t step = 0; step < sizeof SHARES / sizeof *SHARES; step++) {
        double scale = 1 - SHARES[step];
        size_t failed = 0;
        for (size_t i = 0; i < count; i++) {
            if (!geo_exists(found[i])) {
                tried[failed++] = (geo_point){points[i].x * scale, points[i].y * scale};
            }
        }
        geo_erase_off_map(mover, GEO_MASK_TO_GLOBE, tried, failed, GEO_SLACK);
        for (size_t i = 0, next = 0; next < failed; i++) {
            found[i] = geo_exists(found[i]) ? found[i] : tried[next++];
        }
    }
    for (size_t i = 0; i < count; i++) {
        points[i] = geo_exists(found[i]) ? found[i] : points[i];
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
    for (size_t i = 0; geo_ok(&mover) && mover.mask.period == 0 && i < strips.point_count;
         i += GEO_BLOCK) {
        size_t left = strips.point_count - i;
        draw_in_from_rim(&mover, strips.points + i, left < GEO_BLOCK ? left : GEO_BLOCK);
    }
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
