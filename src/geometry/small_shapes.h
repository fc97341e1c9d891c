/* What the driver for small filled shapes exchanges with its kernels. One kernel places many shapes
 * against a rectangle, and the other proves that the rings of those that were cut are simple. */
#ifndef SC_GEOMETRY_SMALL_SHAPES_H
#define SC_GEOMETRY_SMALL_SHAPES_H

#include "box.h"
#include "core/real.h"

/* Up to 64 shapes, of points that have only x and y, to be placed against a closed rectangle. Shape
 * i is points [starts[i], starts[i + 1]). */
typedef struct sc_placing {
    const real *points;
    const size_t *starts;
    size_t count;
    size_t shortest, longest; /* no shape has fewer points, and none has more */
    const sc_box *box;
    /* The result has a bit for each shape: whether all of its points are in the rectangle, and
     * whether all are strictly beyond one side. So a shape with no point has both. One of more than
     * SC_MOST_PLACED_VERTICES is not placed, and has neither. */
    uint64_t within, beyond;
} sc_placing;

enum { SC_MOST_PLACED_VERTICES = 256 };

/* A ring that is to be proved star-shaped: seen from the centre, it goes round once and never turns
 * back. Such a ring is simple.
 *
 * Let A and B be the ends of an edge relative to the centre, and L the greater of their 1-norms.
 * The test is that A x B exceeds margin * L for every edge, or that B x A does, and that the ring
 * passes the centre's y twice. Then each vertex is further than the margin, in the maximum norm,
 * from the two rays that lead from the centre through its neighbours. All edges but its own two lie
 * outside the wedge between those rays, so it is as far from them.
 *
 * The test is made in `real` arithmetic. The caller must add that rounding error to the margin: at
 * most 5u times the longer side of the ring's box, where u is the unit roundoff. The centre must
 * lie in that box, and the margin must be so large that its square does not underflow. */
typedef struct sc_star_ring {
    uint32_t first, edges; /* its points are [first, first + edges], and the last is the first */
    real centre[2], margin;
    int winding; /* the result: 1 counter-clockwise, -1 clockwise, or 0 if the test fails */
} sc_star_ring;

/* This many points after the last ring may be read. */
enum { SC_STAR_PADDING = 16 };

#endif
