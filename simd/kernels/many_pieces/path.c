/* Writes the part of a polyline that is inside a convex window straight out as vertices, a "path",
 * without first listing it segment by segment. A row is one segment.
 *
 * Each row that meets the window adds its entry point, if it has one, and then its exit point or
 * its own end. So prefix sums over two bit sets, the rows that meet and the rows that enter, give
 * the index of every point. The caller computes the entries and exits, and stores them at those
 * indices. */
#include "split_block.h"

/* Every row writes its end. Where that is outside, an exit or a later row writes over it. */
SC_INLINE void write_ends(const sc_split *split, size_t dimensions, const path *p) {
    const real *const ends = split->given + dimensions;
    real *const to = split->path;
    const size_t rows = split->count;
    for (size_t first = 0; first < rows; first += 8) {
#pragma GCC unroll 8
        for (size_t row = first; row < first + 8; row++) {
            __builtin_memcpy(to + p->place[EXITS + row] * dimensions, ends + row * dimensions,
                             dimensions * sizeof(real));
        }
    }
}

void SC_KERNEL(begin_path)(const sc_split *split, const sc_row_set *meeting,
                           const sc_row_set *entering, path *p) {
    size_t count = 0;
    for (size_t first = 0, rows = split->count; first < rows; first += 8) {
        const uint64_t met = sc_bit_counts[((const uint8_t *)meeting)[first / 8]];
        const uint64_t entered = sc_bit_counts[((const uint8_t *)entering)[first / 8]];
        const eight_rows places = widen_bytes((met << 8) + entered) + (uint16_t)count;
        const eight_rows entries = places - 1;
        __builtin_memcpy(p->place + first, &entries, sizeof entries);
        __builtin_memcpy(p->place + EXITS + first, &places, sizeof places);
        count += (size_t)((met + entered) >> 56);
    }
    p->vertices = count;
    if (split->dimensions == 2) {
        write_ends(split, 2, p);
    } else if (split->dimensions == 3) {
        write_ends(split, 3, p);
    } else if (split->dimensions == 4) {
        write_ends(split, 4, p);
    } else {
        write_ends(split, split->dimensions, p);
    }
}

void SC_KERNEL(deliver_path)(const sc_split *split, const sc_row_set *entering,
                             const sc_row_set *leaving, const path *p) {
    row_list starts;
    SC_KERNEL(list_rows)(entering, split->count, &starts);
    split->take_path(split, p->vertices, starts.row, p->place, starts.count, count_rows(leaving));
}
