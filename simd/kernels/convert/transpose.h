/* Transposes LANES interleaved rows of 4 or 8 reals into a SIMD vector for each column, and
 * back. */
#ifndef SC_TRANSPOSE_H
#define SC_TRANSPOSE_H

#include "kernels/lanes.h"

/* Each round of unzipping (separating even and odd lanes) halves the stride, so it takes
 * log2(width) rounds. */
SC_INLINE void transpose(vreal *vectors, size_t width, bool to_rows) {
#pragma GCC unroll 3
    for (size_t round = 1; round < width; round *= 2) {
        vreal next[SC_COORDINATE_COLUMNS];
#pragma GCC unroll 4
        for (size_t i = 0; i < width / 2; i++) {
            if (to_rows) {
                v_zip(vectors[i], vectors[i + width / 2], &next[2 * i], &next[2 * i + 1]);
            } else {
                v_unzip(vectors[2 * i], vectors[2 * i + 1], &next[i], &next[i + width / 2]);
            }
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < width; i++) {
            vectors[i] = next[i];
        }
    }
}

SC_INLINE void load_transposed(const real *rows, size_t width, vreal *columns) {
#ifdef V_HAS_ROWS_OF_FOUR
    if (width == 4) {
        v_load_rows_of_four(rows, columns);
        return;
    }
#endif
#pragma GCC unroll 8
    for (size_t i = 0; i < width; i++) {
        columns[i] = v_load(rows + i * LANES);
    }
    transpose(columns, width, false);
}

/* Uses `columns` as scratch. */
SC_INLINE void store_transposed(real *rows, size_t width, vreal *columns) {
#ifdef V_HAS_ROWS_OF_FOUR
    if (width == 4) {
        v_store_rows_of_four(rows, columns);
        return;
    }
#endif
    transpose(columns, width, true);
#pragma GCC unroll 8
    for (size_t i = 0; i < width; i++) {
        v_store(rows + i * LANES, columns[i]);
    }
}

#endif
