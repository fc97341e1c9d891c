/* Clips segments to the viewing pyramid |x| <= z, |y| <= z, after Cyrus and Beck, "Generalized Two-
 * and Three-Dimensional Clipping" (1978). Every face passes through the origin, and depth() is the
 * dot product with its inward normal.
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
        if (!record_intersection(&t, depth(s->a, face), depth(d, face))) {
            return false;
        }
    }
    return cut_unless_empty(s, t);
}

void SC_KERNEL(pyramid_cyrus_beck)(const sc_window *window, const sc_block *block,
                                   sc_stage *stage) {
    clip_each(window, block, stage, SC_PYRAMID, clip);
}
