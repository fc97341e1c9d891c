/* Between packed rows and columns, transposed in registers. */
#include "lanes.h"

/* Each round of unzipping halves the stride, so it takes one for each bit of `width`. */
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

SC_INLINE void split_vectors(const real *rows, size_t width, size_t count, real *const *given) {
    real *columns[SC_COORDINATE_COLUMNS];
    __builtin_memcpy(columns, given, width * sizeof *columns);
    const bool gathered = width == 6;
    for (size_t row = 0; row < count; row += LANES, rows += LANES * width) {
        vreal vectors[SC_COORDINATE_COLUMNS];
#pragma GCC unroll 8
        for (size_t i = 0; i < width; i++) {
            vectors[i] =
                gathered ? v_gather(rows + i, v_lane_numbers() * 6) : v_load(rows + i * LANES);
        }
        if (!gathered) {
            transpose(vectors, width, false);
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
        transpose(vectors, width, true);
#pragma GCC unroll 8
        for (size_t i = 0; i < width; i++) {
            v_store(rows + i * LANES, vectors[i]);
        }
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
