/* Clips a polygon's ring to one half-plane: one stage of Sutherland and Hodgman, "Reentrant Polygon
 * Clipping" (1974), rebuilt from descriptions. Each edge of the ring gives its crossing if it has
 * one, then its end if that is inside. A point's depth is negative outside the half-plane. This is
 * the scalar reference, which the SIMD kernel of the same name matches bit for bit. */
#include "dispatch/kernels.h"

SC_INLINE real depth_of(sc_half_plane plane, sc_facing facing, const real *p) {
    return facing == SC_SLANTED
               ? plane.inward[0] * (p[0] - plane.on[0]) + plane.inward[1] * (p[1] - plane.on[1])
               : plane.inward[facing] * (p[facing] - plane.on[facing]);
}

/* The crossing is measured from the end that is inside, so two rings that share an edge get the
 * same point. Clamping it to the edge keeps it finite, and inside the boundaries that came
 * before. */
SC_INLINE void cut(sc_half_plane plane, sc_facing facing, const real *inside, const real *outside,
                   size_t dimensions, real *point) {
    const real depth = depth_of(plane, facing, inside);
    const real t = real_clamp(depth / (depth - depth_of(plane, facing, outside)), 0, 1);
    for (size_t axis = 0; axis < dimensions; axis++) {
        const real a = inside[axis], b = outside[axis], between = a + t * (b - a);
        point[axis] = axis < 2 ? real_clamp(between, real_min(a, b), real_max(a, b))
                      : a == b ? a
                               : between;
    }
    if (facing != SC_SLANTED) {
        point[facing] = plane.on[facing];
    }
}

SC_INLINE size_t clip(sc_half_plane plane, sc_facing facing, const real *ring, size_t count,
                      size_t dimensions, real *kept) {
    const real *const end = ring + count * dimensions, *previous = end - dimensions;
    bool was_inside = depth_of(plane, facing, previous) >= 0;
    size_t made = 0;
    for (const real *p = ring; p < end; previous = p, p += dimensions) {
        const bool inside = depth_of(plane, facing, p) >= 0;
        /* A vertex on the boundary is its own crossing. */
        if (inside != was_inside && depth_of(plane, facing, inside ? p : previous) != 0) {
            cut(plane, facing, inside ? p : previous, inside ? previous : p, dimensions,
                kept + made++ * dimensions);
        }
        if (inside) {
            __builtin_memcpy(kept + made++ * dimensions, p, dimensions * sizeof(real));
        }
        was_inside = inside;
    }
    return made;
}

SC_INLINE size_t clip_by_facing(sc_half_plane plane, const real *ring, size_t count,
                                size_t dimensions, real *kept) {
    switch (plane.facing) {
    case SC_FACING_X:
        return clip(plane, SC_FACING_X, ring, count, dimensions, kept);
    case SC_FACING_Y:
        return clip(plane, SC_FACING_Y, ring, count, dimensions, kept);
    default:
        return clip(plane, SC_SLANTED, ring, count, dimensions, kept);
    }
}

size_t SC_KERNEL(ring_sutherland_hodgman)(const sc_half_plane *plane, const real *ring,
                                          size_t count, size_t dimensions, real *kept) {
    return dimensions == 2 ? clip_by_facing(*plane, ring, count, 2, kept)
                           : clip_by_facing(*plane, ring, count, dimensions, kept);
}
