/* Clips infinite lines, each given by two points, to a rectangle, after Liang and Barsky, "A New
 * Concept and Method for Line Clipping" (1984), with t unbounded.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "parametric.h"

#include <math.h>

static inline bool clip(const region *w, segment *s) {
    const point a = s->a, d = difference(s->b, s->a);
    interval t = {-INFINITY, INFINITY};
    if (!satisfy_borders(&t, w, a, d)) {
        return false;
    }
    *s = (segment){advance(a, t.enter, d), advance(a, t.leave, d)};
    return true;
}

void SC_KERNEL(infinite_liang_barsky)(const sc_window *window, const sc_block *block,
                                      sc_stage *stage) {
    clip_each(window, block, stage, SC_INFINITE, clip);
}
