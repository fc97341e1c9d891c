/* Helpers for SIMD kernels that compute a list of cuts (points where segments cross a boundary).
 * They take one vector's worth of indices from the list, and interpolate the points' attributes:
 * any coordinates beyond the position. */
#ifndef SC_KERNELS_ONE_PIECE_LISTED_POINTS_H
#define SC_KERNELS_ONE_PIECE_LISTED_POINTS_H

#include "cut_lanes.h"

/* LANES entries of a list from `first`; a NULL list stands for 0, 1, 2 and so on. Entries past the
 * end repeat the last one, and are built in `spare`. */
SC_INLINE const uint32_t *lanes_of_list(const uint32_t *list, size_t first, size_t count,
                                        uint32_t *spare) {
    if (__builtin_expect(list && first + LANES <= count, true)) {
        return list + first;
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        const size_t k = first + lane < count ? first + lane : count - 1;
        spare[lane] = list ? list[k] : (uint32_t)k;
    }
    return spare;
}

/* Interpolates coordinates [first_axis, dimensions) from the points `from` towards `to`. */
SC_INLINE void cut_attributes(vcut *cut, const real *from, const real *to, const uint32_t *at,
                              size_t first_axis, size_t dimensions, real *points,
                              const uint32_t *slot) {
    for (size_t axis = first_axis; axis < dimensions; axis++) {
        v_store_listed(points + axis, dimensions, slot,
                       round_at_cut(cut, v_load_listed(from + axis, dimensions, at),
                                    v_load_listed(to + axis, dimensions, at)));
    }
}

#endif
