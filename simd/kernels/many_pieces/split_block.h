/* What the SIMD kernels that split a block of segments by a window share. A row is one segment of
 * the block, a cut is a point where it crosses a boundary, and a stretch is the part between two of
 * its cuts or ends (see geometry/split_block.h). A row is in doubt if vector arithmetic cannot
 * prove its result; exact scalar code then redoes it. The driver is the calling code, which
 * receives the stretches. */
#ifndef SC_KERNELS_MANY_PIECES_SPLIT_BLOCK_H
#define SC_KERNELS_MANY_PIECES_SPLIT_BLOCK_H

#include "dispatch/kernels.h"
#include "kernels/lanes.h"
#include "kernels/one_piece/listed_points.h"
#include "kernels/row_lists.h"

/* Row numbers, with room for a last vector of any width. */
typedef struct row_list {
    uint16_t row[SC_SPLIT_ROWS + SC_MAX_LANES];
    size_t count;
} row_list;

void SC_KERNEL(list_rows)(const sc_row_set *set, size_t rows, row_list *list);

SC_INLINE void mark_lanes(sc_row_set *set, const uint16_t *rows, unsigned lanes) {
    for (; __builtin_expect(lanes != 0, false); lanes &= lanes - 1) {
        sc_row_set_add(set, rows[__builtin_ctz(lanes)] % SC_SPLIT_ROWS);
    }
}

/* The lanes of the vector at `first` that lie within a list of `count`. */
SC_INLINE unsigned listed_lanes(size_t first, size_t count) {
    return count - first < LANES ? (1U << (count - first)) - 1 : ALL_LANES;
}

SC_INLINE vsegment load_listed_rows(const sc_split *split, size_t dimensions, lane_rows rows) {
    vsegment segment;
    v_load_listed_pairs(split->points, dimensions, rows.at, segment.start);
    v_load_listed_pairs(split->points + split->ends * dimensions, dimensions, rows.at, segment.end);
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

SC_INLINE vsegment load_rows_in_order(const sc_split *split, size_t dimensions, size_t first) {
    vsegment segment;
    load_points(split->given, dimensions, first, segment.start);
    load_points(split->given, dimensions, split->ends + first, segment.end);
    return segment;
}

/* Also false if the row's step overflows. */
SC_INLINE bool is_finite_row(const sc_split *split, size_t row) {
    const real *a = sc_split_point(split, row), *b = sc_split_point(split, split->ends + row);
    return real_finite((a[0] - b[0]) + (a[1] - b[1]));
}

/* For the vector at `first`, whose bits must be clear. */
SC_INLINE void add_bits(sc_row_set *set, size_t first, vmask lanes) {
    if (LANES == 8) {
        ((uint8_t *)set)[first / 8] = (uint8_t)m_bits(lanes);
    } else {
        set->word[first / 64] |= (uint64_t)m_bits(lanes) << first % 64;
    }
}

SC_INLINE size_t count_rows(const sc_row_set *set) {
    size_t count = 0;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        count += (size_t)__builtin_popcountll(set->word[i]);
    }
    return count;
}

/* Shifts a set down by one. In a polyline, row i ends at point i + 1, so this turns a fact about
 * the rows' starts into the same fact about their ends. */
SC_INLINE sc_row_set following_points(const sc_row_set *set) {
    sc_row_set next;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        next.word[i] = set->word[i] >> 1 | (i + 1 < SC_ROW_WORDS ? set->word[i + 1] << 63 : 0);
    }
    return next;
}

/* How the rows lie relative to the window's bounding box, whose boundary counts as inside here. */
typedef struct screened_block {
    sc_row_set start_inside, end_inside;
    sc_row_set near; /* the live ones that may meet it, or are not finite */
} screened_block;

/* Trivial acceptance and rejection against the window's box. `by_x` is NULL or two sets, for the
 * starts and the ends. They receive the outside ends that will probably be cut at a side of
 * constant x. Such an end is sure to be outside on x, and any other outside end is sure to be
 * outside on y. */
void SC_KERNEL(screen_split)(const sc_split *split, screened_block *screened, sc_row_set *by_x);

/* What a convex window does to a row. The first four values have bit 0 set if the start is inside,
 * and bit 1 if the end is. Row i's cuts are points first_entry + i and first_exit + i. */
enum { MISSES = 0, LEAVES = 1, ENTERS = 2, STAYS_INSIDE = 3, NO_SEGMENT = 4, PASSES_THROUGH = 8 };

enum { OUTCOME_LANES = sizeof(vreal) < 32 ? 8 : 16 };
typedef uint16_t voutcome __attribute__((vector_size(OUTCOME_LANES * sizeof(uint16_t))));

/* The outcome for those of the rows from `first` that are in the set, and zero for the rest. */
SC_INLINE voutcome outcome_where(const sc_row_set *set, size_t first, uint16_t outcome) {
    static const uint16_t powers[] = {1,   2,   4,    8,    16,   32,   64,    128,
                                      256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    voutcome bit;
    __builtin_memcpy(&bit, powers + first % 16, sizeof bit);
    return (voutcome)((bit & sixteen_rows(set->word, first - first % 16)) == bit) & outcome;
}

typedef struct convex_rows {
    uint16_t outcome[SC_SPLIT_ROWS];
    sc_row_set doubtful; /* whose outcome means nothing */
    sc_row_set meeting;  /* the others that have a stretch inside */
} convex_rows;

SC_INLINE size_t first_entry(const sc_split *split) { return 2 * split->pitch; }
SC_INLINE size_t first_exit(const sc_split *split) { return 3 * split->pitch; }

/* Sets `outcome` and `meeting`. Rows already in rows->doubtful give no stretch, and must not be in
 * `passing`: the rows that pass through with both ends outside. */
void SC_KERNEL(set_outcomes)(const sc_split *split, const sc_row_set *start_inside,
                             const sc_row_set *end_inside, const sc_row_set *passing,
                             convex_rows *rows);

/* Clips to the window's box. Returns false if it has delivered the result as a path (see below), in
 * which case `rows` has no outcomes. */
bool SC_KERNEL(clip_rows_to_rect)(sc_split *split, convex_rows *rows);

/* An end that is cut is identified by a "name": its row, plus this if it is an exit. */
enum { EXITS = SC_SPLIT_ROWS };

/* The layout of a path: the part of one polyline inside a convex window, written straight to
 * split->path as vertices, with no list of stretches. */
typedef struct path {
    /* By name, the index of each entry, and of each exit or end. */
    uint16_t place[2 * SC_SPLIT_ROWS];
    size_t vertices;
} path;

/* Where cuts go: on a path if there is one, and else among the entries and exits. */
typedef struct cut_places {
    real *points;
    const path *path;
    uint32_t pitch;
} cut_places;

SC_INLINE cut_places places_for(sc_split *split, const path *p) {
    return (cut_places){p ? split->path : split->points + first_entry(split) * split->dimensions, p,
                        (uint32_t)split->pitch};
}

/* Turns the names of ends into indices of places->points. With only x and y, the pitch equals
 * EXITS, so without a path a name is already the index. */
SC_INLINE lane_rows places_of_ends(const cut_places *places, size_t dimensions, lane_rows names) {
    if (places->path) {
#pragma GCC unroll 16
        for (size_t lane = 0; lane < LANES; lane++) {
            names.at[lane] = places->path->place[names.at[lane]];
        }
    } else if (dimensions > 2) {
#pragma GCC unroll 16
        for (size_t lane = 0; lane < LANES; lane++) {
            names.at[lane] = names.at[lane] % EXITS + names.at[lane] / EXITS * places->pitch;
        }
    }
    return names;
}
_Static_assert(SC_SPLIT_NUMBERS / SC_POINTS_PER_ROW / 2 >= EXITS, "as places_of_ends has it");

/* Lays out a path, and writes all its vertices but the cuts. The caller may still abandon it: it
 * takes effect only at deliver_path. */
void SC_KERNEL(begin_path)(const sc_split *split, const sc_row_set *meeting,
                           const sc_row_set *entering, path *p);
void SC_KERNEL(deliver_path)(const sc_split *split, const sc_row_set *entering,
                             const sc_row_set *leaving, const path *p);

/* As clip_rows_to_rect, against a window in space. */
bool SC_KERNEL(clip_rows_to_volume)(sc_split *split, convex_rows *rows);

/* Lists the kept stretches, and returns their number. Needs room for the most that the rows can
 * have. */
size_t SC_KERNEL(list_stretches)(const sc_split *split, const convex_rows *rows,
                                 sc_stretch *stretches);

/* Hands the stretches to the driver, in the order of their rows. For each doubtful row before
 * `past`, it drops that row's stretches, has the driver split the row exactly, and removes it from
 * the set. */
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

sc_block_splitter SC_KERNEL(split_by_grid), SC_KERNEL(split_by_buffered_grid),
    SC_KERNEL(split_by_polygon);

#endif
