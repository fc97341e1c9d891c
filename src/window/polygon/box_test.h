/* Places a finite box against a polygon's edges, exactly. The tables and caches that fill as a
 * window is used decide only boxes that these tests decide in the same way. So what is decided
 * never depends on earlier calls or on other threads. That matters for an area too small to have a
 * ring, which is kept only if its box is known to be inside. */
#ifndef SC_WINDOW_POLYGON_BOX_TEST_H
#define SC_WINDOW_POLYGON_BOX_TEST_H

#include "exact/boundary.h"
#include "polygon.h"

/* For an edge whose own box meets this one. It misses if the corner furthest to its left is on its
 * right, or the other way round. */
static inline bool sc_edge_meets_box(const double *u, const double *v, const sc_box *box) {
    const bool rises = v[1] > u[1], advances = v[0] > u[0];
    const double left[] = {rises ? box->low[0] : box->high[0],
                           advances ? box->high[1] : box->low[1]};
    const double right[] = {rises ? box->high[0] : box->low[0],
                            advances ? box->low[1] : box->high[1]};
    return sc_orientation(u, v, left) >= 0 && sc_orientation(u, v, right) <= 0;
}

/* Whether the edge crosses the ray towards +x from a point that is not on it. */
static inline bool sc_edge_crosses_ray(const double *u, const double *v, const double *point) {
    return (u[1] > point[1]) != (v[1] > point[1]) &&
           (sc_orientation(u, v, point) > 0) == (v[1] > u[1]);
}

/* For all the edges of one part, each x0, y0, x1, y1 and `stride` bytes after the one before.
 * SC_UNKNOWN_PART if one of them meets the box, and else 0 or SC_NO_PART. */
static inline int32_t sc_part_by_edges(const void *edges, size_t stride, size_t count,
                                       const sc_box *box) {
    bool odd = false;
    for (size_t i = 0; i < count; i++) {
        const double *u = (const void *)((const char *)edges + i * stride), *v = u + 2;
        const sc_box own = sc_box_around(u, v);
        if (own.high[1] < box->low[1] || own.low[1] > box->high[1] || own.high[0] < box->low[0]) {
            continue;
        }
        if (own.low[0] <= box->high[0] && sc_edge_meets_box(u, v, box)) {
            return SC_UNKNOWN_PART;
        }
        odd ^= sc_edge_crosses_ray(u, v, box->low);
    }
    return odd ? 0 : SC_NO_PART;
}

#endif
