/* Cuts any polygon into trapezoids with level tops and bottoms, by a sweep upwards. */
#ifndef SC_TRAPEZOIDS_H
#define SC_TRAPEZOIDS_H

#include "core/list.h"
#include "polygon.h"

/* What lies between two levels, right of one edge and left of another. Edges run upwards from u to
 * v. A level at which two edges cross is rounded outwards, so neighbours overlap and never part. */
typedef struct sc_trapezoid {
    double bottom, top;
    struct sc_trapezoid_side {
        double u[2], v[2];
    } left, right;
} sc_trapezoid;

/* Adds closed trapezoids whose union is the polygon, with its stretches of no area. Their numbers
 * are values of the polygon's type. False if memory ran out. */
bool sc_polygon_list_trapezoids(const simdclip_polygon *polygon, sc_list *trapezoids);

#endif
