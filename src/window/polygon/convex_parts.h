/* A polygon window as a union of trapezoids. Liang and Barsky's algorithm clips only to convex
 * shapes, so for a concave window it clips to each of these. `real` is float or double; this is
 * compiled once for each. */
#ifndef SC_CONVEX_PARTS_H
#define SC_CONVEX_PARTS_H

#include "core/real.h"

typedef struct sc_part_box {
    real xmin, ymin, xmax, ymax;
} sc_part_box;

/* A trapezoid, whose box gives its bottom and top. Each side is a point and an inward normal, taken
 * from a whole edge of the polygon. So all the trapezoids along an edge compute the same parameter
 * t for a segment's crossing with it, as do the two on either side of a shared top and bottom. */
typedef struct sc_convex_part {
    sc_part_box box;
    struct sc_part_side {
        real x, y, inward_x, inward_y;
    } sides[2];
} sc_convex_part;

enum { SC_GROUP_PARTS = 16 };

typedef struct sc_convex_parts {
    size_t count;
    const sc_part_box *groups; /* one around every SC_GROUP_PARTS parts */
    sc_convex_part parts[];
} sc_convex_parts;

/* Made on first use, by any thread, and kept in the polygon. NULL if memory ran out. */
const sc_convex_parts *SC_TYPED(sc_convex_parts_of)(const simdclip_polygon *polygon);

#endif
