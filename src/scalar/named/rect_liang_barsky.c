/* Clips segments to a rectangle, after Liang and Barsky, "A New Concept and Method for Line
 * Clipping" (1984). Each border narrows the visible range of the parameter t.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "parametric.h"

static inline bool clip(const region *w, segment *s) {
    interval t = {0, 1};
    if (!satisfy_borders(&t, w, s->a, difference(s->b, s->a))) {
        return false;
    }
    cut_to(s, t);
    return true;
}

void SC_KERNEL(rect_liang_barsky)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
