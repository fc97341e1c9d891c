/* Cuts any polygon window into trapezoids with horizontal tops and bottoms, by a sweep upwards.
 * They serve algorithms that can clip only to convex shapes. A "level" is a value of y. */
#ifndef SC_TRAPEZOIDS_H
#define SC_TRAPEZOIDS_H

#include "core/list.h"
#include "polygon.h"

/* The region between two levels, right of one edge and left of another. Edges run upwards from u to
 * v. A level at which two edges cross is rounded outwards, so that neighbours overlap slightly and
 * never leave a gap. */
typedef struct sc_trapezoid {
    double bottom, top;
    struct sc_trapezoid_side {
        double u[2], v[2];
    } left, right;
} sc_trapezoid;

/* Appends closed trapezoids whose union is the polygon, including its degenerate sections of no
 * area. Their coordinates are values of the polygon's type. False if memory ran out. */
bool sc_polygon_list_trapezoids(const simdclip_polygon *polygon, sc_list *trapezoids);

/* The same, but it gives up after so many steps. A polygon takes about two for each edge, and
 * more for each crossing of its edges, of which there can be quadratically many. It then returns
 * true with *is_complete false. */
bool sc_polygon_list_some_trapezoids(const simdclip_polygon *polygon, size_t steps,
                                     sc_list *trapezoids, bool *is_complete);

#endif
