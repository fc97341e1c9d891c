/* Which side of a counter-clockwise convex polygon's edges a point is on, in ordinary floating
 * point, for the scalar versions of the published clipping algorithms. */
#ifndef SC_SCALAR_EDGE_SIDES_H
#define SC_SCALAR_EDGE_SIDES_H

#include "named.h"

/* A cross product that is positive outside the edge. */
SC_INLINE real side_of_edge(const region *w, size_t edge, point p) {
    const point from = vertex(w, edge), along = difference(vertex(w, edge + 1), from);
    return along.y * (p.x - from.x) - along.x * (p.y - from.y);
}

static inline bool polygon_contains(const region *w, point p) {
    for (size_t edge = 0; edge < w->count; edge++) {
        if (side_of_edge(w, edge, p) > 0) {
            return false;
        }
    }
    return true;
}

#endif
