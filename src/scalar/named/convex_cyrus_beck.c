/* Clips segments to a convex polygon, after Cyrus and Beck, "Generalized Two- and Three-Dimensional
 * Clipping" (1978). Each edge narrows the visible range of the parameter t.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "parametric.h"

static inline bool clip(const region *w, segment *s) {
    interval t = {0, 1};
    for (size_t edge = 0; edge < w->count; edge++) {
        const point from = vertex(w, edge), to = vertex(w, edge + 1);
        if (!record_edge(&t, *s, from, (point){from.y - to.y, to.x - from.x, 0})) {
            return false;
        }
    }
    return cut_unless_empty(s, t);
}

void SC_KERNEL(convex_cyrus_beck)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_CONVEX, clip);
}
