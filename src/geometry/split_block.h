/* The interface for splitting a block of segments at a window's boundary, where a segment can give
 * several results or segments are joined into lines. A row is one segment of the block, a cut is a
 * point where it crosses the boundary, and a stretch is the part between two of its cuts or ends.
 *
 * The driver (the code behind a public call) stores the segments' ends in an array of points. A
 * kernel (the SIMD code) finds the crossings, adds the cuts to that array, and hands back each kept
 * stretch as two indices into it. If it cannot decide a row, such as one through a corner, it asks
 * the driver to split that row in exact scalar arithmetic. */
#ifndef SC_GEOMETRY_SPLIT_BLOCK_H
#define SC_GEOMETRY_SPLIT_BLOCK_H

#include "core/real.h"
#include "window.h"

enum {
    SC_SPLIT_ROWS = 256,
    SC_ROW_WORDS = SC_SPLIT_ROWS / 64,
    /* For each row a start, an end, an entry, an exit and one more cut. */
    SC_POINTS_PER_ROW = 5,
    SC_SPLIT_NUMBERS = SC_POINTS_PER_ROW * SC_SPLIT_ROWS * 2 * (64 / SC_BITS),
    SC_MOST_STRETCHES = 3 * SC_SPLIT_ROWS,
    SC_READ_AHEAD = 16
};

/* A bit for each row. */
typedef struct sc_row_set {
    uint64_t word[SC_ROW_WORDS];
} sc_row_set;

static inline void sc_row_set_add(sc_row_set *set, size_t row) {
    set->word[row / 64] |= UINT64_C(1) << row % 64;
}

typedef struct sc_stretch {
    uint16_t from, to; /* indices of points */
    uint16_t row;
    uint16_t flags; /* SIMDCLIP_FLAG_ bits, for the stretch as a part of its segment */
} sc_stretch;

typedef struct sc_split sc_split;

struct sc_split {
    const sc_window *window;
    size_t dimensions; /* of a point: the window's, then attributes */
    size_t pitch; /* the most rows, and the room for each kind of point: starts, ends and so on */
    size_t count;
    size_t ends; /* row i runs from point i to point ends + i: 1 along a polyline, else `pitch` */
    sc_row_set live; /* the rows that are segments, and not the gap between two lines */

    /* The driver's callbacks, which the kernel calls in the order of the rows. `take` receives
     * stretches, with their `cells` if the window is a grid, and else NULL. `split_exactly`
     * receives a row that the kernel could not decide. */
    void (*take)(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                 size_t count);
    void (*split_exactly)(const sc_split *split, size_t row);
    void *context;

    /* An optional shortcut for keeping the inside of a rectangle or a volume along one polyline.
     * `path` has room for 2 * count + 1 points. A kernel may write the kept vertices there, leaving
     * out the first row's start, and call `take_path` instead of the callbacks above. It passes the
     * number of vertices, the `entries` rows where a piece begins at a cut, the index in `path` of
     * each such cut (looked up by row), and the number of pieces that end at a cut. */
    real *path;
    void (*take_path)(const sc_split *split, size_t vertices, const uint16_t *entering,
                      const uint16_t *places, size_t entries, size_t exits);
    /* Where to read the rows' ends; normally `points`. For a path in a rectangle it may point into
     * the caller's polyline instead, if that has SC_READ_AHEAD more vertices that can be read. */
    const real *given;

    /* Input that is needed next. A kernel prefetches one real for each row from each address. */
    uintptr_t ahead[8];
    size_t ahead_count; /* at least 2 */
    /* Output that is written next, or 0. A rectangle's kernel prefetches two points for each cut.
     */
    uintptr_t output_ahead;

    _Alignas(64) real points[SC_SPLIT_NUMBERS];
};

/* Whole vectors of any width fit the pitch, so a kernel may read up to it. */
static inline void sc_split_begin(sc_split *split, const sc_window *window, size_t dimensions) {
    const size_t fitting = SC_SPLIT_NUMBERS / SC_POINTS_PER_ROW / dimensions / 16 * 16;
    split->window = window;
    split->path = NULL;
    split->given = split->points;
    split->ahead_count = 0;
    split->output_ahead = 0;
    split->dimensions = dimensions;
    split->pitch = fitting < SC_SPLIT_ROWS ? fitting : SC_SPLIT_ROWS;
}

static inline void sc_split_set_count(sc_split *split, size_t count) {
    SC_ASSERT(count > 0 && count + (split->ends == 1) <= split->pitch);
    split->count = count;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        const size_t left = count > 64 * i ? count - 64 * i : 0;
        split->live.word[i] = left < 64 ? (UINT64_C(1) << left) - 1 : UINT64_MAX;
    }
}

static inline void sc_split_look_ahead(sc_split *split, uintptr_t address) {
    if (split->ahead_count < sizeof split->ahead / sizeof *split->ahead) {
        split->ahead[split->ahead_count++] = address;
    }
}

static inline const real *sc_split_point(const sc_split *split, size_t number) {
    return split->points + number * split->dimensions;
}

/* Copies a polyline's vertices from `given` into `points`, so that stretches can refer to them by
 * index. */
static inline void sc_split_copy_given(sc_split *split) {
    if (split->given != split->points) {
        const size_t numbers = (split->count + 1) * split->dimensions;
        __builtin_memcpy(split->points, split->given, numbers * sizeof(real));
        /* A kernel reads one point more, and would slow down on a NaN that happened to lie there.
         */
        split->points[numbers] = split->points[numbers + 1] = 0;
        split->given = split->points;
    }
}

/* Writes x0, y0, x1 and y1. */
static inline void sc_stretch_to_columns(const sc_split *split, const sc_stretch *stretch,
                                         real *const *columns, size_t row) {
    for (size_t axis = 0; axis < 2; axis++) {
        columns[axis][row] = sc_split_point(split, stretch->from)[axis];
        columns[2 + axis][row] = sc_split_point(split, stretch->to)[axis];
    }
}

#endif
