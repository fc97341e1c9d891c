/* One boundary of a convex window, as Sutherland and Hodgman's algorithm takes them in turn. */
#ifndef SC_GEOMETRY_HALF_PLANE_H
#define SC_GEOMETRY_HALF_PLANE_H

#include "core/real.h"

typedef enum sc_facing { SC_FACING_X, SC_FACING_Y, SC_SLANTED } sc_facing;

/* A point p is inside where (p - on) . inward >= 0. Unless the boundary is slanted, only the axis
 * that it faces is read, and `inward` is 1 or -1 there. */
typedef struct sc_half_plane {
    sc_facing facing;
    real on[2], inward[2];
} sc_half_plane;

/* Clips a ring of 1 to INT32_MAX finite vertices that does not repeat its first. `kept` has room
 * for count + count / 2 of them. Returns how many it got. */
typedef size_t sc_ring_kernel(const sc_half_plane *plane, const real *ring, size_t count,
                              size_t dimensions, real *kept);

#endif
