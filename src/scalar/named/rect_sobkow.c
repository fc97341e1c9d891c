/* Clips segments to a rectangle, after Sobkow, Pospisil and Yang, "A Fast Two-Dimensional Line
 * Clipping Algorithm via Line Encoding" (1987), rebuilt from descriptions. The two ends' region
 * codes make one line code, and a switch on it leads to code with no loop, which has only the cuts
 * and tests that those regions can need. A "side" is the left or right border, and a "level" the
 * bottom or top.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"

enum { SIDES = LEFT | RIGHT };

/* A cut is measured from the end that it moves. */
SC_INLINE point on_side(const region *w, point p, point d, unsigned code) {
    const real x = code & LEFT ? w->xmin : w->xmax;
    return (point){x, p.y + (x - p.x) * d.y / d.x, 0};
}

SC_INLINE point on_level(const region *w, point p, point d, unsigned code) {
    const real y = code & BOTTOM ? w->ymin : w->ymax;
    return (point){p.x + (y - p.y) * d.x / d.y, y, 0};
}

/* Whether p is beyond the bottom or top that the code has a bit for. */
SC_INLINE bool is_beyond_level(const region *w, point p, unsigned code) {
    return (code & BOTTOM && p.y < w->ymin) || (code & TOP && p.y > w->ymax);
}

/* The codes are constants in each case of the switch, so every test of them is compiled away. */
SC_INLINE bool clip_between(const region *w, segment *s, unsigned from, unsigned to) {
    if (from & to) {
        return false;
    }
    const point a = s->a, b = s->b, d = difference(b, a);
    if (from & SIDES) {
        s->a = on_side(w, a, d, from);
        if (is_beyond_level(w, s->a, to)) {
            return false;
        }
    }
    if (to & SIDES) {
        s->b = on_side(w, b, d, to);
        if (is_beyond_level(w, s->b, from)) {
            return false;
        }
    }
    if (from == BOTTOM || from == TOP || is_beyond_level(w, s->a, from)) {
        s->a = on_level(w, a, d, from);
    }
    if (to == BOTTOM || to == TOP || is_beyond_level(w, s->b, to)) {
        s->b = on_level(w, b, d, to);
    }
    return true;
}

#define CASE(from, to)                                                                             \
    case (from) << 4 | (to):                                                                       \
        return clip_between(w, s, from, to);
#define CASES_TO_ROW(from, row) CASE(from, row) CASE(from, (row) | LEFT) CASE(from, (row) | RIGHT)
#define CASES_FROM(from) CASES_TO_ROW(from, 0) CASES_TO_ROW(from, BOTTOM) CASES_TO_ROW(from, TOP)
#define CASES_FROM_ROW(row) CASES_FROM(row) CASES_FROM((row) | LEFT) CASES_FROM((row) | RIGHT)

static inline bool clip(const region *w, segment *s) {
    switch (outcode(w, s->a) << 4 | outcode(w, s->b)) {
        CASES_FROM_ROW(0)
        CASES_FROM_ROW(BOTTOM)
        CASES_FROM_ROW(TOP)
    default:
        return false;
    }
}

void SC_KERNEL(rect_sobkow)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
