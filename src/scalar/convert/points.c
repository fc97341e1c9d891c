/* Between columns of segments and the points of a block that is being split. */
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
