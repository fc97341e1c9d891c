/* What the algorithms of Skala and Bui, "Two New Algorithms for Line Clipping in E2 and Their
 * Comparison", have in common. They clip an infinite line, through A with direction d, to a
 * rectangle. The signs of the line's equation (the "separation function") at the four corners tell
 * which edges it crosses. */
#ifndef SC_SCALAR_SEPARATION_H
#define SC_SCALAR_SEPARATION_H

#include "vertex_signs.h"

/* Stores the result a, b so that it runs along d. The paper's results always run towards +x or +y,
 * whichever way the line does. */
SC_INLINE bool directed(segment *s, point d, point a, point b) {
    const bool backwards = (b.x - a.x) * d.x + (b.y - a.y) * d.y < 0;
    *s = backwards ? (segment){b, a} : (segment){a, b};
    return true;
}

/* For a line with d.x or d.y zero. */
SC_INLINE bool clip_axis_parallel(const region *w, segment *s, point d) {
    const point a = s->a;
    if (d.x == 0) {
        return a.x >= w->xmin && a.x <= w->xmax &&
               directed(s, d, (point){a.x, w->ymin, 0}, (point){a.x, w->ymax, 0});
    }
    return a.y >= w->ymin && a.y <= w->ymax &&
           directed(s, d, (point){w->xmin, a.y, 0}, (point){w->xmax, a.y, 0});
}

/* The paper's cases a to g, by the edges that the line crosses. */
typedef enum line_case {
    BOTTOM_RIGHT,
    LEFT_TOP,
    LEFT_RIGHT,
    BOTTOM_TOP,
    TOP_RIGHT,
    NO_EDGE,
    LEFT_BOTTOM
} line_case;

/* From the bits of V1 to V4, clockwise from the top left. The paper multiplies the values to
 * compare their signs, and such products underflow. */
SC_INLINE line_case case_of(unsigned bits) {
    const bool v1 = bits & 1, v2 = bits & 2, v3 = bits & 4, v4 = bits & 8;
    if (v1 != v3) {
        if (v2 == v4) {
            return v1 == v2 ? BOTTOM_RIGHT : LEFT_TOP;
        }
        return v1 == v2 ? LEFT_RIGHT : BOTTOM_TOP;
    }
    if (v1 != v2) {
        return TOP_RIGHT;
    }
    return v1 == v4 ? NO_EDGE : LEFT_BOTTOM;
}

/* The separation function, measured from A so that it does not cancel far from the origin. */
SC_INLINE real separation(point a, point d, real x, real y) {
    return d.y * (x - a.x) - d.x * (y - a.y);
}

#endif
