/* Clips segments to a rectangle. Midpoint subdivision: Sproull and Sutherland, "A Clipping Divider"
 * (1968), rebuilt from section 3.1 of Matthes and Drakopoulos, "Line Clipping in 2D: Overview,
 * Techniques and Algorithms".
 *
 * The piece across a border is never wholly in or out, so halving stops when the midpoint equals an
 * end, or at a fixed depth.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"

enum { MAX_DEPTH = 60 };

SC_INLINE point middle(point p, point q) { return (point){(p.x + q.x) / 2, (p.y + q.y) / 2, 0}; }
SC_INLINE bool same(point p, point q) { return p.x == q.x && p.y == q.y; }

/* Halves a segment with both ends outside until its midpoint is visible. A midpoint outside
 * shares a border with one end, so that half is rejected. */
SC_INLINE bool find_visible(const region *w, segment *s, point *visible) {
    unsigned code_a = outcode(w, s->a), code_b = outcode(w, s->b);
    for (int depth = 0; depth < MAX_DEPTH && !(code_a & code_b); depth++) {
        *visible = middle(s->a, s->b);
        const unsigned code = outcode(w, *visible);
        if (!code) {
            return true;
        }
        if (code & code_a) {
            s->a = *visible;
            code_a = code;
        } else {
            s->b = *visible;
            code_b = code;
        }
    }
    return false;
}

SC_INLINE point last_visible(const region *w, point inside, point outside) {
    bool stuck = false;
    for (int depth = 0; depth < MAX_DEPTH && !stuck; depth++) {
        const point half = middle(inside, outside);
        stuck = same(half, inside) || same(half, outside);
        if (outcode(w, half)) {
            outside = half;
        } else {
            inside = half;
        }
    }
    return inside;
}

static inline bool clip(const region *w, segment *s) {
    const unsigned code_a = outcode(w, s->a), code_b = outcode(w, s->b);
    if (code_a & code_b) {
        return false;
    }
    point visible = code_a ? s->b : s->a;
    if (code_a && code_b && !find_visible(w, s, &visible)) {
        return false;
    }
    if (code_a) {
        s->a = last_visible(w, visible, s->a);
    }
    if (code_b) {
        s->b = last_visible(w, visible, s->b);
    }
    return true;
}

void SC_KERNEL(rect_midpoint)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
