/* Clips segments to a rectangle by Cohen and Sutherland's outcode algorithm, after section 2.1 of
 * Matthes and Drakopoulos, "Line Clipping in 2D: Overview, Techniques and Algorithms" (2022).
 *
 * The textbook loop can go round a corner for ever. This one takes the borders in order, each at
 * most once, and intersects them with the original segment.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"

SC_INLINE point meet_border(const region *w, point a, point d, unsigned border) {
    if (border & (LEFT | RIGHT)) {
        const real x = border == LEFT ? w->xmin : w->xmax;
        return (point){x, a.y + d.y / d.x * (x - a.x), 0};
    }
    const real y = border == BOTTOM ? w->ymin : w->ymax;
    return (point){a.x + d.x / d.y * (y - a.y), y, 0};
}

static inline bool clip(const region *w, segment *s) {
    const point a = s->a, d = difference(s->b, s->a);
    unsigned code_a = outcode(w, s->a), code_b = outcode(w, s->b);
    while (code_a | code_b) {
        if (code_a & code_b) {
            return false;
        }
        const unsigned border = 1U << __builtin_ctz(code_a | code_b);
        const point cut = meet_border(w, a, d, border);
        const unsigned code = outcode(w, cut) & ~(2 * border - 1);
        if (code_a & border) {
            s->a = cut;
            code_a = code;
        } else {
            s->b = cut;
            code_b = code;
        }
    }
    return true;
}

void SC_KERNEL(rect_cohen_sutherland)(const sc_window *window, const sc_block *block,
                                      sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
