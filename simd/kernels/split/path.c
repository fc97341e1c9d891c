/* Writes the kept part of one line without listing its stretches. Against a convex window a row
 * adds its entry, if it has one, and then its exit or its end, so two sets say where every point
 * goes. */
#include "split.h"

/* Where each row's exit or end goes: a place for each eight rows, and each row's from there. */
typedef struct places {
    size_t of_group[SC_SPLIT_ROWS / 8];
    uint8_t in_group[SC_SPLIT_ROWS];
} places;

SC_INLINE size_t place_of(const places *p, size_t row) {
    return p->of_group[row / 8] + p->in_group[row];
}

/* Every row writes its end. Where that is outside, an exit or a later row writes over it. */
SC_INLINE void write_points(const sc_split *split, size_t dimensions, const sc_row_set *meeting,
                            const sc_row_set *entering, const row_list *lists) {
    const size_t bytes = dimensions * sizeof(real), rows = split->count;
    const real *const points = split->points;
    real *const path = split->path;
    places p;
    size_t count = 0;
    for (size_t first = 0; first < rows; first += 8) {
        const uint64_t meets = spread_bits(((const uint8_t *)meeting)[first / 8]);
        const uint64_t added = meets + spread_bits(((const uint8_t *)entering)[first / 8]);
        const uint64_t sums = added * UINT64_C(0x0101010101010101), own = sums - meets;
        __builtin_memcpy(p.in_group + first, &own, sizeof own);
        p.of_group[first / 8] = count;
        count += (size_t)(sums >> 56);
    }
    for (size_t first = 0; first < rows; first += 8) {
        real *const to = path + p.of_group[first / 8] * dimensions;
#pragma GCC unroll 8
        for (size_t row = first; row < first + 8; row++) {
            __builtin_memcpy(to + p.in_group[row] * dimensions, points + (row + 1) * dimensions,
                             bytes);
        }
    }
    uint16_t starts[SC_SPLIT_ROWS];
    const real *entries = points + first_entry(split) * dimensions,
               *exits = points + first_exit(split) * dimensions;
    for (size_t i = 0, total = lists[0].count; i < total; i++) {
        const size_t row = lists[0].row[i], place = place_of(&p, row) - 1;
        starts[i] = (uint16_t)place;
        __builtin_memcpy(path + place * dimensions, entries + row * dimensions, bytes);
    }
    for (size_t i = 0, total = lists[1].count; i < total; i++) {
        const size_t row = lists[1].row[i];
        __builtin_memcpy(path + place_of(&p, row) * dimensions, exits + row * dimensions, bytes);
    }
    split->take_path(split, count, starts, lists[0].count, lists[1].count);
}

void SC_KERNEL(write_path)(const sc_split *split, const sc_row_set *meeting,
                           const sc_row_set *entering, const row_list *lists) {
    if (split->dimensions == 2) {
        write_points(split, 2, meeting, entering, lists);
    } else if (split->dimensions == 3) {
        write_points(split, 3, meeting, entering, lists);
    } else if (split->dimensions == 4) {
        write_points(split, 4, meeting, entering, lists);
    } else {
        write_points(split, split->dimensions, meeting, entering, lists);
    }
}
