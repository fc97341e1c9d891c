/* Cyrus and Beck, "Generalized Two- and Three-Dimensional Clipping" (1978). Every face holds the
 * apex, and depth() is the product with its inward normal. */
#include "faces.h"
#include "parametric.h"

static inline bool clip(const region *w, segment *s) {
    (void)w;
    const point d = difference(s->b, s->a);
    interval t = {0, 1};
#pragma GCC unroll 4
    for (int face = 0; face < FACES; face++) {
        if (!file_intersection(&t, depth(s->a, face), depth(d, face))) {
            return false;
        }
    }
    return cut_unless_empty(s, t);
}

void SC_KERNEL(pyramid_cyrus_beck)(const sc_window *window, const sc_block *block,
                                   sc_stage *stage) {
    clip_each(window, block, stage, SC_PYRAMID, clip);
}
