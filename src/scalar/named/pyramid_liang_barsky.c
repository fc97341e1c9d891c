/* Clips segments to the viewing pyramid |x| <= z, |y| <= z, after Liang and Barsky, "A New Concept
 * and Method for Line Clipping" (1984). Each face narrows the visible range of the parameter t.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "faces.h"
#include "parametric.h"

static inline bool clip(const region *w, segment *s) {
    (void)w;
    const point d = difference(s->b, s->a);
    interval t = {0, 1};
#pragma GCC unroll 4
    for (int face = 0; face < FACES; face++) {
        if (!satisfy(&t, -depth(d, face), depth(s->a, face))) {
            return false;
        }
    }
    cut_to(s, t);
    return true;
}

void SC_KERNEL(pyramid_liang_barsky)(const sc_window *window, const sc_block *block,
                                     sc_stage *stage) {
    clip_each(window, block, stage, SC_PYRAMID, clip);
}
