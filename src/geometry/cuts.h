/* A batch of cuts to compute. A cut is the point where a segment crosses a boundary of the clipping
 * window. The caller has already decided which segment crosses which boundary, so a kernel can
 * compute the points in full SIMD vectors, with no decisions left. Each coordinate is the exact
 * value, rounded once. */
#ifndef SC_GEOMETRY_CUTS_H
#define SC_GEOMETRY_CUTS_H

#include "core/real.h"

/* A point is `dimensions` numbers: x, y, then attributes. Cut k lies on the segment from point
 * segment[k] of `starts` to the same point of `ends`, which for a polyline is one point further on.
 * That segment's x and y are finite, and it meets the boundary in one point. Nothing is padded. */
typedef struct sc_cuts {
    size_t count, dimensions;
    const real *starts, *ends;
    const uint32_t *segment;

    /* If `edges` is NULL, cut k is where coordinate `axis`, 0 or 1, equals level[k]. */
    size_t axis;
    const real *level;
    /* Otherwise it is on the line through row edge[k] of these rows of x0, y0, x1, y1. */
    const real *edges;
    const uint32_t *edge;

    /* Cut k goes to point slot[k] of `points`, or to point k if `slot` is NULL. It must not replace
     * an end of a listed segment. */
    real *points;
    const uint32_t *slot;
} sc_cuts;

#endif
