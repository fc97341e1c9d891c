/* Reads the rings that a caller gives for a polygon window or for zones. A ring of under three
 * points has "collapsed". It covers nothing, so it is left out, but its numbers are still
 * checked. */
#ifndef SC_WINDOW_POLYGON_RINGS_H
#define SC_WINDOW_POLYGON_RINGS_H

#include "geometry/window.h"

enum { SC_FEWEST_RING_POINTS = 3 };

/* A ring may or may not repeat its first vertex, which counts once. */
static inline size_t sc_ring_points(const simdclip_rings *rings, size_t ring) {
    const size_t count = (size_t)(rings->ring_offsets[ring + 1] - rings->ring_offsets[ring]);
    if (count < 2) {
        return count;
    }
    const double *given = rings->coordinates + 2 * rings->ring_offsets[ring];
    return count - (given[0] == given[2 * count - 2] && given[1] == given[2 * count - 1]);
}

/* The error for a vertex that is not finite once it is rounded. */
simdclip_status sc_fail_for_vertex(simdclip_type type, const simdclip_rings *rings, size_t ring,
                                   size_t vertex, simdclip_result *result);

/* Rounds a vertex of a ring to the type. False if it is then not finite. */
static inline bool sc_read_vertex(simdclip_type type, const simdclip_rings *rings, size_t ring,
                                  size_t vertex, double *point) {
    const double *given = rings->coordinates + 2 * ((size_t)rings->ring_offsets[ring] + vertex);
    point[0] = sc_round_to(type, given[0]);
    point[1] = sc_round_to(type, given[1]);
    return __builtin_isfinite(point[0]) && __builtin_isfinite(point[1]);
}

#endif
