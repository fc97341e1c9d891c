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

void SC_KERNEL(list_rows)(const sc_row_set *set, size_t rows, row_list *list);

/* Fills the last vector with a row that is listed already, so that its spare lanes do no harm. */
SC_INLINE void pad_list(row_list *list) {
    SC_ASSERT(list->count <= SC_SPLIT_ROWS);
    const uint32_t last = list->count ? list->row[list->count - 1] : 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        list->row[list->count + lane] = last;
    }
}

/* Adds the rows of some lanes to a list that has `count`, and returns the new count. */
SC_INLINE size_t add_lanes(row_list *list, size_t count, const uint32_t *rows, unsigned lanes) {
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        list->row[count] = rows[lane];
        count += lanes >> lane & 1;
    }
    return count;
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

/* Lists those of the rows that may meet the box, or are not finite. */
void SC_KERNEL(screen_listed)(const sc_split *split, const row_list *rows, row_list *kept);

/* What a convex window does to each row. A cut row has its points at the row's place among the
 * entries and the exits. The first four values say which ends are inside. */
enum { MISSES = 0, LEAVES = 1, ENTERS = 2, STAYS_INSIDE = 3, NO_SEGMENT = 4, PASSES_THROUGH = 8 };

typedef struct convex_rows {
    uint8_t outcome[SC_SPLIT_ROWS];
    sc_row_set doubtful; /* whose outcome means nothing */
} convex_rows;

SC_INLINE size_t first_entry(const sc_split *split) { return 2 * split->pitch; }
SC_INLINE size_t first_exit(const sc_split *split) { return 3 * split->pitch; }

/* Sets the outcomes by which ends are inside, as if no row passed through. Rows that are doubtful
 * by then give no stretch. */
void SC_KERNEL(set_outcomes)(const sc_split *split, const sc_row_set *start_inside,
                             const sc_row_set *end_inside, convex_rows *rows);

/* Against the window's box. */
void SC_KERNEL(clip_rows_to_rect)(sc_split *split, convex_rows *rows);

/* Against a window in space. */
void SC_KERNEL(clip_rows_to_volume)(sc_split *split, convex_rows *rows);

/* Lists the kept stretches, and returns their number. Needs room for the most that the rows can
 * have. */
size_t SC_KERNEL(list_stretches)(const sc_split *split, const convex_rows *rows,
                                 sc_stretch *stretches);

/* Hands the stretches to the driver. Doubtful rows before `past` go to it in their place instead,
 * and leave the set. */
void SC_KERNEL(deliver)(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                        size_t count, sc_row_set *doubtful, size_t past);

sc_block_splitter SC_KERNEL(split_by_grid), SC_KERNEL(split_by_polygon);

#endif
