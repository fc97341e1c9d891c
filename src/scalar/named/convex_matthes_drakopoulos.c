/* Clips segments to a convex polygon by moving their outside ends onto each edge in turn, after
 * Matthes and Drakopoulos, "Line Clipping in 2D: Overview, Techniques and Algorithms" (2022),
 * section 7. The intersection comes from the two cross products, since the printed one multiplies
 * absolute coordinates.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "edge_sides.h"

/* More than the rounding of cuts can add to a cross product. */
SC_INLINE real margin_of(const region *w, segment s) {
    const real size = (w->xmax - w->xmin) + (w->ymax - w->ymin);
    const real reach = real_abs(s.a.x) + real_abs(s.a.y) + real_abs(s.b.x) + real_abs(s.b.y) + size;
    return 64 * REAL_ROUNDOFF * size * reach;
}

static inline bool clip(const region *w, segment *s) {
    const segment given = *s;
    const real margin = margin_of(w, given);
    for (size_t edge = 0; edge < w->count; edge++) {
        const real side_a = side_of_edge(w, edge, s->a), side_b = side_of_edge(w, edge, s->b);
        if (!(side_a > 0 || side_b > 0)) {
            continue;
        }
        /* An earlier cut's rounding must not push a segment that lies along this edge outside. */
        if (real_max(side_a, side_b) <= margin &&
            !(side_of_edge(w, edge, given.a) > 0 || side_of_edge(w, edge, given.b) > 0)) {
            continue;
        }
        if (side_a > 0 && side_b > 0) {
            return false;
        }
        const point cut = advance(s->a, side_a / (side_a - side_b), difference(s->b, s->a));
        if (side_a > 0) {
            s->a = cut;
        } else {
            s->b = cut;
        }
    }
    return true;
}

void SC_KERNEL(convex_matthes_drakopoulos)(const sc_window *window, const sc_block *block,
                                           sc_stage *stage) {
    clip_each(window, block, stage, SC_CONVEX, clip);
}
