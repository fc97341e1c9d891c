/* The core of MSF, which clips an infinite line to a rectangle: Algorithm 2 of Skala and Bui, "Two
 * New Algorithms for Line Clipping in E2 and Their Comparison", after its tests for vertical and
 * horizontal lines. The values of the line's equation at the corners come from one another by
 * addition. Their signs choose the two crossed edges, and the intersections come from the
 * values. */
#ifndef SC_SCALAR_MSF_H
#define SC_SCALAR_MSF_H

#include "separation.h"

SC_INLINE bool clip_by_corner_values(const region *w, segment *s, point d) {
    const real xmin = w->xmin, ymin = w->ymin, xmax = w->xmax, ymax = w->ymax;
    const real c1 = separation(s->a, d, xmin, ymax);
    const real c2 = c1 + d.y * (xmax - xmin);
    const real c3 = c2 + d.x * (ymax - ymin);
    const real c4 = c1 + d.x * (ymax - ymin);
    const unsigned bits = corner_bits((real[]){c1, c2, c3, c4});
    if (bits == ALL_ON_LINE) {
        return directed(s, d, (point){xmin, ymin, 0}, (point){xmax, ymax, 0});
    }
    switch (case_of(bits)) {
    case BOTTOM_RIGHT:
        return directed(s, d, (point){xmin - c4 / d.y, ymin, 0}, (point){xmax, ymax + c2 / d.x, 0});
    case LEFT_TOP:
        return directed(s, d, (point){xmin, ymax + c1 / d.x, 0}, (point){xmin - c1 / d.y, ymax, 0});
    case LEFT_RIGHT: {
        const real t = 1 / d.x;
        return directed(s, d, (point){xmin, ymax + c1 * t, 0}, (point){xmax, ymax + c2 * t, 0});
    }
    case BOTTOM_TOP: {
        const real t = 1 / d.y;
        return directed(s, d, (point){xmin - c4 * t, ymin, 0}, (point){xmin - c1 * t, ymax, 0});
    }
    case TOP_RIGHT:
        return directed(s, d, (point){xmin - c1 / d.y, ymax, 0}, (point){xmax, ymax + c2 / d.x, 0});
    case LEFT_BOTTOM:
        return directed(s, d, (point){xmin, ymax + c1 / d.x, 0}, (point){xmin - c4 / d.y, ymin, 0});
    default:
        return false;
    }
}

#endif
