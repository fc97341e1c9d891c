/* Clips a polygon's ring to one half-plane: one stage of Sutherland-Hodgman. It matches
 * src/scalar/named/ring_sutherland_hodgman.c bit for bit. A point's depth is negative outside the
 * half-plane.
 *
 * SIMD compares mark the vertices that are inside, as the bits of a word. Runs of those are copied,
 * and the edges that cross the boundary wait in a list until they fill a vector. */
#include "kernels/lanes.h"

enum { WORD_VERTICES = 64 };

/* For each edge that crosses: its vertex inside, its vertex outside, and the place of its cut. */
typedef struct crossings {
    uint32_t inside[LANES], outside[LANES], slot[LANES];
    size_t count;
} crossings;

SC_INLINE vreal depth_of(const sc_half_plane *plane, sc_facing facing, const vreal *p) {
    return facing == SC_SLANTED
               ? plane->inward[0] * (p[0] - plane->on[0]) + plane->inward[1] * (p[1] - plane->on[1])
               : plane->inward[facing] * (p[facing] - plane->on[facing]);
}

SC_INLINE uint64_t inside_bits(const sc_half_plane *plane, sc_facing facing, const vreal *p) {
    return m_bits(v_ge(depth_of(plane, facing, p), v_zero()));
}

SC_INLINE vreal depth_of_one(const sc_half_plane *plane, sc_facing facing, const real *p) {
    return depth_of(plane, facing, (vreal[]){v_splat(p[0]), v_splat(p[1])});
}

/* Of 1 to WORD_VERTICES vertices. Bits past the last mean nothing. */
SC_INLINE uint64_t classify(const sc_half_plane *plane, sc_facing facing, const real *vertices,
                            size_t count, size_t dimensions) {
    uint64_t bits = 0;
    size_t first = 0;
    vreal p[2];
    const size_t packed = dimensions == 2 ? count - count % LANES : 0;
#pragma GCC unroll 2
    for (; first < packed; first += LANES) {
        v_load_pairs(vertices + 2 * first, p);
        bits |= inside_bits(plane, facing, p) << first;
    }
    for (; first < count; first += LANES) {
        uint32_t at[LANES];
        v_store_integers((int32_t *)at, v_min(v_lane_numbers() + (real)(int)first,
                                              v_splat((real)(int)(count - 1))));
        v_load_listed_pairs(vertices, dimensions, at, p);
        bits |= inside_bits(plane, facing, p) << first;
    }
    return bits;
}

SC_INLINE vreal between_on_edge(vreal a, vreal b, vreal t) {
    return v_clamp(a + t * (b - a), v_min(a, b), v_max(a, b));
}

/* Lanes to spare repeat the first crossing. */
SC_INLINE void cut_listed(const sc_half_plane *plane, sc_facing facing, const real *ring,
                          size_t dimensions, crossings *list, real *kept) {
    for (size_t lane = list->count; lane < LANES; lane++) {
        list->inside[lane] = list->inside[0];
        list->outside[lane] = list->outside[0];
        list->slot[lane] = list->slot[0];
    }
    list->count = 0;
    vreal inside[2], outside[2];
    v_load_listed_pairs(ring, dimensions, list->inside, inside);
    v_load_listed_pairs(ring, dimensions, list->outside, outside);
    const vreal depth = depth_of(plane, facing, inside);
    const vreal t =
        v_clamp(depth / (depth - depth_of(plane, facing, outside)), v_zero(), v_splat(1));
    vreal point[] = {between_on_edge(inside[0], outside[0], t),
                     between_on_edge(inside[1], outside[1], t)};
    if (facing != SC_SLANTED) {
        point[facing] = v_splat(plane->on[facing]);
    }
    v_store_listed_pairs(kept, dimensions, list->slot, point);
    for (size_t axis = 2; axis < dimensions; axis++) {
        const vreal a = v_load_listed(ring + axis, dimensions, list->inside);
        const vreal b = v_load_listed(ring + axis, dimensions, list->outside);
        v_store_listed(kept + axis, dimensions, list->slot,
                       v_select(v_eq(a, b), a, a + t * (b - a)));
    }
}

/* Adds vertices [first, past) to the `made` that are kept, and returns the new count. */
SC_INLINE size_t copy_run(const real *ring, size_t first, size_t past, size_t dimensions,
                          real *kept, size_t made) {
    __builtin_memcpy(kept + made * dimensions, ring + first * dimensions,
                     (past - first) * dimensions * sizeof(real));
    return made + past - first;
}

SC_INLINE size_t clip(sc_half_plane plane, sc_facing facing, const real *ring, size_t count,
                      size_t dimensions, real *kept) {
    const real *last = ring + (count - 1) * dimensions;
    bool inside = m_any(v_ge(depth_of_one(&plane, facing, last), v_zero()));
    crossings list;
    list.count = 0;
    size_t made = 0, run_start = 0;
    for (size_t first = 0; first < count; first += WORD_VERTICES) {
        const size_t length = count - first < WORD_VERTICES ? count - first : WORD_VERTICES;
        const uint64_t bits =
            classify(&plane, facing, ring + first * dimensions, length, dimensions);
        uint64_t changes = (bits ^ (bits << 1 | inside)) & UINT64_MAX >> (WORD_VERTICES - length);
        for (; changes; changes &= changes - 1, inside = !inside) {
            const size_t at = first + (size_t)__builtin_ctzll(changes);
            const size_t previous = (at ? at : count) - 1;
            made = inside ? copy_run(ring, run_start, at, dimensions, kept, made) : made;
            run_start = at;
            const size_t inner = inside ? previous : at;
            if (m_any(v_eq(depth_of_one(&plane, facing, ring + inner * dimensions), v_zero()))) {
                continue;
            }
            list.inside[list.count] = (uint32_t)inner;
            list.outside[list.count] = (uint32_t)(inside ? at : previous);
            list.slot[list.count] = (uint32_t)made++;
            if (++list.count == LANES) {
                cut_listed(&plane, facing, ring, dimensions, &list, kept);
            }
        }
    }
    if (list.count > 0) {
        cut_listed(&plane, facing, ring, dimensions, &list, kept);
    }
    return inside ? copy_run(ring, run_start, count, dimensions, kept, made) : made;
}

size_t SC_KERNEL(ring_sutherland_hodgman)(const sc_half_plane *plane, const real *ring,
                                          size_t count, size_t dimensions, real *kept) {
    switch (plane->facing) {
    case SC_FACING_X:
        return clip(*plane, SC_FACING_X, ring, count, dimensions, kept);
    case SC_FACING_Y:
        return clip(*plane, SC_FACING_Y, ring, count, dimensions, kept);
    default:
        return clip(*plane, SC_SLANTED, ring, count, dimensions, kept);
    }
}
