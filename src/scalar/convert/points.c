/* Converts between segments stored as an array (column) for each coordinate, and the interleaved
 * points that the splitting kernels work on. merge_pairs interleaves x and y. split_stretches
 * writes the results, each a pair of point indices, to columns of x0, y0, x1 and y1. This is the
 * scalar reference for the SIMD version. */
#include "dispatch/kernels.h"

void SC_KERNEL(merge_pairs)(const real *const *xy, size_t count, size_t width, real *points) {
    sc_copy_strided(xy[0], 1, points, width, count);
    sc_copy_strided(xy[1], 1, points + 1, width, count);
}

void SC_KERNEL(split_stretches)(const sc_split *split, const sc_stretch *stretches, size_t count,
                                real *const *columns) {
    for (size_t i = 0; i < count; i++) {
        sc_stretch_to_columns(split, &stretches[i], columns, i);
    }
}
