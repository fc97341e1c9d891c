/* Converts segments between interleaved rows of `width` numbers and an array (column) for each
 * coordinate. This is the scalar reference for the SIMD version. */
#include "dispatch/kernels.h"

void SC_KERNEL(split_rows)(const real *rows, size_t width, size_t count, real *const *columns) {
    for (size_t column = 0; column < width; column++) {
        sc_copy_strided(rows + column, width, columns[column], 1, count);
    }
}

void SC_KERNEL(merge_rows)(const real *const *columns, size_t width, size_t count, real *rows) {
    for (size_t column = 0; column < width; column++) {
        sc_copy_strided(columns[column], 1, rows + column, width, count);
    }
}
