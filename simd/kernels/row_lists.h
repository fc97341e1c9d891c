/* Converts a bit set of rows (segments of a batch) into a list of row numbers, and part of such a
 * list into the indices that load one SIMD vector. Kernels mark the rows that need work, and then
 * process only those, in full vectors. */
#ifndef SC_ROW_LISTS_H
#define SC_ROW_LISTS_H

#include "geometry/block.h"
#include "vec/packing.h"
#include "vec/vec.h"

/* How far ahead a copy of listed rows fetches each column of its output, in bytes. */
enum { SC_OUTPUT_LEAD = 1024 };

/* The bits of the rows from `first`, a multiple of 16. Every vector back end is little-endian. */
SC_INLINE void set_sixteen_rows(uint64_t *words, size_t first, unsigned bits) {
    const uint16_t narrow = (uint16_t)bits;
    __builtin_memcpy((char *)words + first / 8, &narrow, sizeof narrow);
}
SC_INLINE uint16_t sixteen_rows(const uint64_t *words, size_t first) {
    uint16_t bits;
    __builtin_memcpy(&bits, (const char *)words + first / 8, sizeof bits);
    return bits;
}

/* Likewise for SC_MAX_LANES rows, which is a cache line of each column. */
SC_INLINE void set_line_of_rows(uint64_t *words, size_t first, unsigned bits) {
    __builtin_memcpy((char *)words + first / 8, &bits, SC_MAX_LANES / 8);
}
SC_INLINE unsigned line_of_rows(const uint64_t *words, size_t first) {
    return SC_MAX_LANES == 16 ? sixteen_rows(words, first) : ((const uint8_t *)words)[first / 8];
}

SC_INLINE unsigned bits_of_vector(const uint64_t *words, size_t first) {
    return LANES == 16
               ? sixteen_rows(words, first)
               : ((const uint8_t *)words)[first / 8] >> (LANES < 8 ? first % 8 : 0) & ALL_LANES;
}

/* Fills the last vector with a row that is listed already, so that its spare lanes do no harm. */
SC_INLINE void pad_rows_listed(uint16_t *list, size_t count) {
    const uint16_t last = count ? list[count - 1] : 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        list[count + lane] = last;
    }
}

typedef uint16_t eight_rows __attribute__((vector_size(16)));

SC_INLINE eight_rows widen_bytes(uint64_t bytes) {
    typedef uint8_t sixteen_bytes __attribute__((vector_size(16)));
    typedef uint64_t two_words __attribute__((vector_size(16)));
    return (eight_rows)__builtin_shufflevector((sixteen_bytes)(two_words){bytes},
                                               (sixteen_bytes){0}, 0, 16, 1, 17, 2, 18, 3, 19, 4,
                                               20, 5, 21, 6, 22, 7, 23);
}

/* Lists the set bits, as `base` plus their index, and returns their number. It reads every 64-bit
 * word that holds one of the first `rows` bits. The list needs room for SC_MAX_LANES more. */
SC_INLINE size_t list_set_bits(const uint64_t *words, size_t rows, uint16_t base, uint16_t *list) {
    uint16_t *next = list;
    eight_rows first = (eight_rows){0} + base;
    for (size_t i = 0; 64 * i < rows; i++) {
        const uint8_t *bytes = (const uint8_t *)&words[i];
#pragma GCC unroll 8
        for (size_t k = 0; k < 8; k++, first += 8) {
            const unsigned bits = bytes[k];
            const eight_rows found = first + widen_bytes(sc_set_bits[bits]);
            __builtin_memcpy(next, &found, sizeof found);
            next += (size_t)__builtin_popcountll(bits);
        }
    }
    pad_rows_listed(list, (size_t)(next - list));
    return (size_t)(next - list);
}

/* Fills the picks' list from their bit set. Sets `has_set` only if the rows are dense enough that
 * packing whole vectors is cheaper than loading the listed rows one by one. */
SC_INLINE void list_picks(sc_picks *picks, size_t rows) {
    picks->count = list_set_bits(picks->set, rows, 0, picks->row);
    picks->has_set = picks->count * LANES > V_PACKING_COST * rows;
}

static const uint32_t rows_in_order[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

/* A row index for each lane, as v_load_listed and its relatives take them. */
typedef struct lane_rows {
    uint32_t at[LANES];
} lane_rows;

SC_INLINE lane_rows rows_from(const uint16_t *list) {
    lane_rows rows;
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        rows.at[lane] = list[lane];
    }
    return rows;
}

#endif
