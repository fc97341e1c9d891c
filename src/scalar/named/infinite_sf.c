/* Clips infinite lines, each given by two points, to a rectangle. This is SF, for "separation
 * function": Algorithm 1 of Skala and Bui, "Two New Algorithms for Line Clipping in E2 and Their
 * Comparison". That function says which side of the line a point is on, and its signs at the four
 * corners choose one of seven cases.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "separation.h"

SC_INLINE point at_x(point a, point d, real x) {
    return (point){x, a.y + (x - a.x) * d.y / d.x, 0};
}
SC_INLINE point at_y(point a, point d, real y) {
    return (point){a.x + (y - a.y) * d.x / d.y, y, 0};
}

static inline bool clip(const region *w, segment *s) {
    const real xmin = w->xmin, ymin = w->ymin, xmax = w->xmax, ymax = w->ymax;
    const point a = s->a, d = difference(s->b, s->a);
    if (d.x == 0 || d.y == 0) {
        return clip_axis_parallel(w, s, d);
    }
    const real c[4] = {separation(a, d, xmin, ymax), separation(a, d, xmax, ymax),
                       separation(a, d, xmax, ymin), separation(a, d, xmin, ymin)};
    switch (case_of(corner_bits(c))) {
    case BOTTOM_RIGHT:
        return directed(s, d, at_y(a, d, ymin), at_x(a, d, xmax));
    case LEFT_TOP:
        return directed(s, d, at_x(a, d, xmin), at_y(a, d, ymax));
    case LEFT_RIGHT: {
        const real t = d.y / d.x;
        return directed(s, d, (point){xmin, a.y + (xmin - a.x) * t, 0},
                        (point){xmax, a.y + (xmax - a.x) * t, 0});
    }
    case BOTTOM_TOP: {
        const real t = d.x / d.y;
        return directed(s, d, (point){a.x + (ymin - a.y) * t, ymin, 0},
                        (point){a.x + (ymax - a.y) * t, ymax, 0});
    }
    case TOP_RIGHT:
        return directed(s, d, at_y(a, d, ymax), at_x(a, d, xmax));
    case LEFT_BOTTOM:
        return directed(s, d, at_x(a, d, xmin), at_y(a, d, ymin));
    default:
        return false;
    }
}

void SC_KERNEL(infinite_sf)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_INFINITE, clip);
}
