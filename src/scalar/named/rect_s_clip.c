/* Clips segments to a rectangle, after Skala, "S-Clip E2: A New Concept of Clipping Algorithms"
 * (2012), rebuilt from section 3.3 of Matthes and Drakopoulos, "Line Clipping in 2D: Overview,
 * Techniques and Algorithms": which side of the line each corner is on gives the two edges that the
 * line crosses, and only their t is computed.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"
#include "parametric.h"
#include "vertex_signs.h"

/* Bit i of `edges` stands for the bottom, right, top or left edge. */
SC_INLINE real t_at_edge(const region *w, point a, point d, unsigned edges) {
    if (edges & (1 | 4)) {
        return ((edges & 1 ? w->ymin : w->ymax) - a.y) / d.y;
    }
    return ((edges & 2 ? w->xmax : w->xmin) - a.x) / d.x;
}

SC_INLINE real side(point a, point d, real x, real y) { return d.x * (y - a.y) - d.y * (x - a.x); }

static inline bool clip(const region *w, segment *s) {
    const point a = s->a, d = difference(s->b, s->a);
    const unsigned bits =
        corner_bits((real[]){side(a, d, w->xmin, w->ymin), side(a, d, w->xmax, w->ymin),
                             side(a, d, w->xmax, w->ymax), side(a, d, w->xmin, w->ymax)});
    if (bits == 0 || bits == 15) {
        return false;
    }
    if (bits == ALL_ON_LINE) {
        return !beyond_one_border(w, *s); /* clip_each then clamps the ends to the window */
    }
    const unsigned next = (bits >> 1 | bits << 3) & 15;
    return cut_unless_empty(s, (interval){real_max(t_at_edge(w, a, d, bits & ~next), 0),
                                          real_min(t_at_edge(w, a, d, next & ~bits), 1)});
}

void SC_KERNEL(rect_s_clip)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
