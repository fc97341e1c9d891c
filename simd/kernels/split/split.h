/* What the kernels that split a block share. */
#ifndef SC_KERNELS_SPLIT_H
#define SC_KERNELS_SPLIT_H

#include "dispatch/kernels.h"
#include "kernels/exact/listed_points.h"
#include "kernels/lanes.h"

/* Row numbers, with room for a last vector of any width. */
typedef struct row_list {
    uint32_t row[SC_SPLIT_ROWS + SC_MAX_LANES];
    size_t count;
} row_list;

static const uint32_t rows_in_order[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

/* The rows from `first`, a multiple of 16. Every vector back end is little-endian. */
SC_INLINE uint16_t sixteen_rows(const sc_row_set *set, size_t first) {
    uint16_t bits;
    __builtin_memcpy(&bits, (const char *)set + first / 8, sizeof bits);
    return bits;
}
SC_INLINE void set_sixteen_rows(sc_row_set *set, size_t first, uint16_t bits) {
    __builtin_memcpy((char *)set + first / 8, &bits, sizeof bits);
}

void SC_KERNEL(list_rows)(const sc_row_set *set, size_t rows, row_list *list);

/* Fills the last vector with a row that is listed already, so that its spare lanes do no harm. */
SC_INLINE void pad_list(row_list *list) {
    SC_ASSERT(list->count <= SC_SPLIT_ROWS);
    const uint32_t last = list->count ? list->row[list->count - 1] : 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        list->row[list->count + lane] = last;
    }
}

SC_INLINE void mark_lanes(sc_row_set *set, const uint32_t *rows, unsigned lanes) {
    for (; __builtin_expect(lanes != 0, false); lanes &= lanes - 1) {
        sc_row_set_add(set, rows[__builtin_ctz(lanes)]);
    }
}

/* The lanes of the vector at `first` that lie within a list of `count`. */
SC_INLINE unsigned listed_lanes(size_t first, size_t count) {
    return count - first < LANES ? (1U << (count - first)) - 1 : ALL_LANES;
}

SC_INLINE vsegment load_listed_rows(const sc_split *split, size_t dimensions,
                                    const uint32_t *rows) {
    vsegment segment;
    v_load_listed_pairs(split->points, dimensions, rows, segment.start);
    v_load_listed_pairs(split->points + split->ends * dimensions, dimensions, rows, segment.end);
    return segment;
}

SC_INLINE vsegment load_stretches(const real *points, size_t dimensions,
                                  const sc_stretch *stretches) {
    uint32_t from[LANES], to[LANES];
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        from[lane] = stretches[lane].from;
        to[lane] = stretches[lane].to;
    }
    vsegment segment;
    v_load_listed_pairs(points, dimensions, from, segment.start);
    v_load_listed_pairs(points, dimensions, to, segment.end);
    return segment;
}

/* The points from `first` on, one in each lane. */
SC_INLINE void load_points(const real *points, size_t dimensions, size_t first, vreal *xy) {
    if (dimensions == 2) {
        v_load_pairs(points + 2 * first, xy);
    } else {
        v_load_listed_pairs(points + dimensions * first, dimensions, rows_in_order, xy);
    }
}

/* Along a line, the set of the rows' ends from that of their starts. */
SC_INLINE sc_row_set following_points(const sc_row_set *set) {
    sc_row_set next;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        next.word[i] = set->word[i] >> 1 | (i + 1 < SC_ROW_WORDS ? set->word[i + 1] << 63 : 0);
    }
    return next;
}

/* Rows by where they lie to the window's box, which is closed here. */
typedef struct screened_block {
    sc_row_set start_inside, end_inside;
    sc_row_set near; /* the live ones that may meet it, or are not finite */
} screened_block;

void SC_KERNEL(screen_split)(const sc_split *split, screened_block *screened);

/* What a convex window does to each row. A cut row has its points at the row's place among the
 * entries and the exits. The first four values say which ends are inside. */
enum { MISSES = 0, LEAVES = 1, ENTERS = 2, STAYS_INSIDE = 3, NO_SEGMENT = 4, PASSES_THROUGH = 8 };

typedef struct convex_rows {
    uint16_t outcome[SC_SPLIT_ROWS];
    sc_row_set doubtful; /* whose outcome means nothing */
} convex_rows;

SC_INLINE size_t first_entry(const sc_split *split) { return 2 * split->pitch; }
SC_INLINE size_t first_exit(const sc_split *split) { return 3 * split->pitch; }

/* Rows that are doubtful by then give no stretch, and must not be among the passing ones. */
void SC_KERNEL(set_outcomes)(const sc_split *split, const sc_row_set *start_inside,
                             const sc_row_set *end_inside, const sc_row_set *passing,
                             convex_rows *rows);

/* Against the window's box. Returns false if it has given the driver a path, and set nothing. */
bool SC_KERNEL(clip_rows_to_rect)(sc_split *split, convex_rows *rows);

/* Writes the path of a line that meets a convex window in these rows, and hands it to the driver.
 * The lists hold the rows that enter and those that leave. */
void SC_KERNEL(write_path)(const sc_split *split, const sc_row_set *meeting,
                           const sc_row_set *entering, const row_list *lists);

/* As clip_rows_to_rect, against a window in space. */
bool SC_KERNEL(clip_rows_to_volume)(sc_split *split, convex_rows *rows);

/* Lists the kept stretches, and returns their number. Needs room for the most that the rows can
 * have. */
size_t SC_KERNEL(list_stretches)(const sc_split *split, const convex_rows *rows,
                                 sc_stretch *stretches);

/* Hands the stretches to the driver. Doubtful rows before `past` go to it in their place instead,
 * and leave the set. */
void SC_KERNEL(deliver)(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                        size_t count, sc_row_set *doubtful, size_t past);

/* A stretch as one word, so that one addition changes several of its members. */
SC_INLINE uint64_t stretch_word(uint64_t from, uint64_t to, uint64_t row, uint64_t flags) {
    return from + (to << 16) + (row << 32) + (flags << 48);
}
SC_INLINE void store_stretch(sc_stretch *stretch, uint64_t word) {
    __builtin_memcpy(stretch, &word, sizeof word);
}

enum {
    CUT_START = SIMDCLIP_FLAG_CUT_START,
    CUT_END = SIMDCLIP_FLAG_CUT_END,
    OUTSIDE = SIMDCLIP_FLAG_OUTSIDE
};

sc_block_splitter SC_KERNEL(split_by_grid), SC_KERNEL(split_by_polygon);

#endif
