/* Converts segments between interleaved rows of 4, 6 or 8 numbers and an array (column) for each
 * coordinate, by transposing in SIMD registers. split_rows makes columns, and merge_rows makes
 * rows. */
#include "transpose.h"

SC_INLINE void split_vectors(const real *rows, size_t width, size_t count, real *const *given) {
    real *columns[SC_COORDINATE_COLUMNS];
    __builtin_memcpy(columns, given, width * sizeof *columns);
    for (size_t row = 0; row < count; row += LANES, rows += LANES * width) {
        vreal vectors[SC_COORDINATE_COLUMNS];
        if (width == 6) {
#pragma GCC unroll 6
            for (size_t i = 0; i < width; i++) {
                vectors[i] = v_gather(rows + i, v_lane_numbers() * 6);
            }
        } else {
            load_transposed(rows, width, vectors);
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < width; i++) {
            v_store(columns[i] + row, vectors[i]);
        }
    }
}

SC_INLINE void merge_vectors(const real *const *given, size_t width, size_t count, real *rows) {
    const real *columns[SC_COORDINATE_COLUMNS];
    __builtin_memcpy(columns, given, width * sizeof *columns);
    for (size_t row = 0; row < count; row += LANES, rows += LANES * width) {
        vreal vectors[SC_COORDINATE_COLUMNS];
#pragma GCC unroll 8
        for (size_t i = 0; i < width; i++) {
            vectors[i] = v_load(columns[i] + row);
        }
        store_transposed(rows, width, vectors);
    }
}

void SC_KERNEL(split_rows)(const real *rows, size_t width, size_t count, real *const *columns) {
    const size_t whole = count - count % LANES;
    if (width == 4) {
        split_vectors(rows, 4, whole, columns);
    } else if (width == 6) {
        split_vectors(rows, 6, whole, columns);
    } else {
        split_vectors(rows, 8, whole, columns);
    }
    for (size_t i = 0; whole < count && i < width; i++) {
        sc_copy_strided(rows + whole * width + i, width, columns[i] + whole, 1, count - whole);
    }
}

void SC_KERNEL(merge_rows)(const real *const *columns, size_t width, size_t count, real *rows) {
    const size_t whole = width == 6 ? 0 : count - count % LANES;
    if (width == 4) {
        merge_vectors(columns, 4, whole, rows);
    } else if (width == 8) {
        merge_vectors(columns, 8, whole, rows);
    }
    for (size_t i = 0; whole < count && i < width; i++) {
        sc_copy_strided(columns[i] + whole, 1, rows + whole * width + i, width, count - whole);
    }
}
