/* Clips segments to a convex polygon by Liang and Barsky's method: each edge gives one inequality,
 * which narrows the visible range of the parameter t.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "parametric.h"

static inline bool clip(const region *w, segment *s) {
    interval t = {0, 1};
    for (size_t edge = 0; edge < w->count; edge++) {
        const point from = vertex(w, edge), to = vertex(w, edge + 1);
        if (!satisfy_edge(&t, *s, from, (point){from.y - to.y, to.x - from.x, 0})) {
            return false;
        }
    }
    cut_to(s, t);
    return true;
}

void SC_KERNEL(convex_liang_barsky)(const sc_window *window, const sc_block *block,
                                    sc_stage *stage) {
    clip_each(window, block, stage, SC_CONVEX, clip);
}
