/* Which side of a counter-clockwise convex polygon's edges a point is on, with a point in each SIMD
 * lane, for the published clipping algorithms. `live` masks the lanes that matter. */
#ifndef SC_KERNELS_EDGE_SIDES_H
#define SC_KERNELS_EDGE_SIDES_H

#include "named.h"

typedef struct vedge {
    vpoint from, along;
} vedge;

SC_INLINE vedge edge_of(const vregion *w, size_t edge) {
    return (vedge){vertex(w, edge), difference(vertex(w, edge + 1), vertex(w, edge))};
}

/* A cross product that is positive outside the edge. */
SC_INLINE vreal side_of_edge(vedge e, vpoint p) {
    return e.along.y * (p.x - e.from.x) - e.along.x * (p.y - e.from.y);
}

SC_INLINE vmask polygon_contains(const vregion *w, vpoint p, vmask live) {
    for (size_t edge = 0; edge < w->count && m_any(live); edge++) {
        live = m_and_not(live, is_positive(side_of_edge(edge_of(w, edge), p)));
    }
    return live;
}

#endif
