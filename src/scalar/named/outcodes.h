/* Cohen-Sutherland outcodes, which have a bit for each border of a rectangle that a point is
 * beyond, and trivial rejection, for the scalar versions of the published clipping algorithms. */
#ifndef SC_SCALAR_OUTCODES_H
#define SC_SCALAR_OUTCODES_H

#include "named.h"

enum { LEFT = 1, RIGHT = 2, BOTTOM = 4, TOP = 8 };

SC_INLINE unsigned outcode(const region *w, point p) {
    unsigned code = 0;
    if (p.x < w->xmin) {
        code = LEFT;
    } else if (p.x > w->xmax) {
        code = RIGHT;
    }
    if (p.y < w->ymin) {
        code |= BOTTOM;
    } else if (p.y > w->ymax) {
        code |= TOP;
    }
    return code;
}

SC_INLINE bool both_beyond(real a, real b, real low, real high) {
    return (a < low && b < low) || (a > high && b > high);
}

/* The trivial rejection, for algorithms that have no outcodes. */
SC_INLINE bool beyond_one_border(const region *w, segment s) {
    return both_beyond(s.a.x, s.b.x, w->xmin, w->xmax) ||
           both_beyond(s.a.y, s.b.y, w->ymin, w->ymax);
}

#endif
