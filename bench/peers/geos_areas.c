/* GEOS on filled polygons, which are built outside the timing. */
#include "geos_shared.h"
#include "peers.h"

#include <stdlib.h>

/* Destroys a result, and returns 1 unless it is empty. */
static size_t consume(GEOSGeometry *result) {
    const size_t kept = result != NULL && !GEOSisEmpty_r(geos(), result);
    GEOSGeom_destroy_r(geos(), result);
    return kept;
}

typedef struct cells {
    size_t first[2], past[2];
} cells;

static double line_at(const simdclip_axis *axis, size_t line) {
    return axis->origin + (double)line * axis->size;
}

/* As tilers do: cuts in two, and goes on with each half. A half that the shape's box shows to hold
 * all or none of it needs no call. */
static size_t halve(const GEOSGeometry *shape, const simdclip_axis *axes, cells block) {
    double low[2], high[2];
    if (shape == NULL || GEOSisEmpty_r(geos(), shape)) {
        return 0;
    }
    const size_t axis = block.past[1] - block.first[1] > block.past[0] - block.first[0];
    if (block.past[axis] - block.first[axis] == 1) {
        return 1;
    }
    GEOSGeom_getExtent_r(geos(), shape, &low[0], &low[1], &high[0], &high[1]);
    const size_t middle = (block.first[axis] + block.past[axis]) / 2;
    cells halves[] = {block, block};
    halves[0].past[axis] = halves[1].first[axis] = middle;
    const double line = line_at(&axes[axis], middle);
    if (high[axis] <= line || low[axis] >= line) {
        return halve(shape, axes, halves[low[axis] >= line]);
    }
    size_t kept = 0;
    for (const cells *half = halves; half < halves + 2; half++) {
        GEOSGeometry *part = GEOSClipByRect_r(
            geos(), shape, line_at(&axes[0], half->first[0]), line_at(&axes[1], half->first[1]),
            line_at(&axes[0], half->past[0]), line_at(&axes[1], half->past[1]));
        kept += halve(part, axes, *half);
        GEOSGeom_destroy_r(geos(), part);
    }
    return kept;
}

static size_t clip(const GEOSGeometry *shape, const geos_area_window *window,
                   const GEOSGeometry *overlaid) {
    const simdclip_axis *axes = window->axes;
    const simdclip_window *r = &window->rect;
    if (axes) {
        return halve(shape, axes, (cells){{0, 0}, {axes[0].cell_count, axes[1].cell_count}});
    }
    return consume(overlaid ? GEOSIntersection_r(geos(), shape, overlaid)
                            : GEOSClipByRect_r(geos(), shape, r->xmin, r->ymin, r->xmax, r->ymax));
}

void geos_clip_areas(bench_state *state, const area_set *areas, const geos_area_window *window) {
    GEOSGeometry **shapes = allocate((areas->count + 1) * sizeof(GEOSGeometry *));
    for (size_t i = 0; i < areas->count; i++) {
        shapes[i] =
            geos_polygon(&areas->rings, (size_t)areas->shells[i], (size_t)areas->shells[i + 1]);
    }
    const simdclip_window *r = &window->rect;
    GEOSGeometry *overlaid =
        window->rings     ? geos_polygon(window->rings, 0, window->rings->count)
        : window->overlay ? GEOSGeom_createRectangle_r(geos(), r->xmin, r->ymin, r->xmax, r->ymax)
                          : NULL;
    size_t kept = 0;
    geos_error[0] = '\0';
    while (bench_next(state)) {
        kept = 0;
        for (size_t i = 0; i < areas->count; i++) {
            kept += clip(shapes[i], window, overlaid);
        }
        /* ClipByRect gives up on some of its own results. That only shortens its time. */
        if (geos_error[0] && window->axes) {
            bench_label(state, geos_error);
        } else if (geos_error[0]) {
            bench_skip(state, geos_error);
        }
    }
    bench_report(state, segment_count(&areas->rings), kept);
    for (size_t i = 0; i < areas->count; i++) {
        GEOSGeom_destroy_r(geos(), shapes[i]);
    }
    GEOSGeom_destroy_r(geos(), overlaid);
    free(shapes);
}
