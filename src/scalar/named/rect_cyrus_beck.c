/* Clips segments to a rectangle, after Cyrus and Beck, "Generalized Two- and Three-Dimensional
 * Clipping" (1978), with the four inward normals of a rectangle.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "parametric.h"

static inline bool clip(const region *w, segment *s) {
    const point low = {w->xmin, w->ymin, 0}, high = {w->xmax, w->ymax, 0};
    interval t = {0, 1};
    return record_edge(&t, *s, low, (point){1, 0, 0}) &&
           record_edge(&t, *s, high, (point){-1, 0, 0}) &&
           record_edge(&t, *s, low, (point){0, 1, 0}) &&
           record_edge(&t, *s, high, (point){0, -1, 0}) && cut_unless_empty(s, t);
}

void SC_KERNEL(rect_cyrus_beck)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
