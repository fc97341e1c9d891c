/* A half-plane, and the kernel that clips a polygon's ring to one. Sutherland and Hodgman's
 * algorithm clips to a convex window by taking the half-plane of each edge in turn. */
#ifndef SC_GEOMETRY_HALF_PLANE_H
#define SC_GEOMETRY_HALF_PLANE_H

#include "core/real.h"

/* The direction of the boundary's normal: along x, along y, or neither. */
typedef enum sc_facing { SC_FACING_X, SC_FACING_Y, SC_SLANTED } sc_facing;

/* A point p is inside where (p - on) . inward >= 0. Unless the boundary is slanted, only the axis
 * that it faces is read, and `inward` is 1 or -1 there. */
typedef struct sc_half_plane {
    sc_facing facing;
    real on[2], inward[2];
} sc_half_plane;

/* Clips a ring of 1 to INT32_MAX finite vertices, whose last vertex does not repeat its first.
 * `kept` must have room for count + count / 2 vertices. Returns how many were written. */
typedef size_t sc_ring_kernel(const sc_half_plane *plane, const real *ring, size_t count,
                              size_t dimensions, real *kept);

#endif
