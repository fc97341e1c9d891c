/* Converts between segments stored as an array (column) for each coordinate, and the interleaved
 * points that the splitting kernels of many_pieces/ work on. merge_pairs interleaves x and y.
 * split_stretches writes the results, each a pair of point indices, to columns of x0, y0, x1 and
 * y1. */
#include "kernels/many_pieces/split_block.h"

void SC_KERNEL(merge_pairs)(const real *const *xy, size_t count, size_t width, real *points) {
    const real *x = xy[0], *y = xy[1];
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vreal pairs[] = {v_load(x + i), v_load(y + i)};
        if (width == 2) {
            v_store_pairs(points + 2 * i, pairs);
        } else {
            v_store_listed_pairs(points + width * i, width, rows_in_order, pairs);
        }
    }
    sc_copy_strided(x + i, 1, points + width * i, width, count - i);
    sc_copy_strided(y + i, 1, points + width * i + 1, width, count - i);
}

SC_INLINE size_t split_vectors(const real *points, size_t width, const sc_stretch *stretches,
                               size_t count, real *const *given) {
    real *const columns[] = {given[0], given[1], given[2], given[3]};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vsegment segment = load_stretches(points, width, stretches + i);
#pragma GCC unroll 4
        for (size_t column = 0; column < 4; column++) {
            sc_prefetch((uintptr_t)(columns[column] + i) + SC_OUTPUT_LEAD);
            v_store(columns[column] + i, (column < 2 ? segment.start : segment.end)[column % 2]);
        }
    }
    return i;
}

void SC_KERNEL(split_stretches)(const sc_split *split, const sc_stretch *stretches, size_t count,
                                real *const *columns) {
    size_t i = split->dimensions == 2
                   ? split_vectors(split->points, 2, stretches, count, columns)
                   : split_vectors(split->points, split->dimensions, stretches, count, columns);
    for (; i < count; i++) {
        sc_stretch_to_columns(split, &stretches[i], columns, i);
    }
}
