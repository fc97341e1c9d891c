/* Splitting a block of segments into stretches, for jobs that give a segment several results or
 * join segments into lines.
 *
 * A driver lays the segments' ends out as points. A kernel decides where they cross the window,
 * adds the cuts as further points, and hands back each kept stretch as two point numbers. A row
 * that it cannot decide, such as one through a corner, goes back for the scalar arithmetic. */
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
    uint16_t from, to; /* points */
    uint16_t row;
    uint16_t flags; /* SIMDCLIP_FLAG_ bits, for the stretch as a part of its segment */
} sc_stretch;

typedef struct sc_split sc_split;

struct sc_split {
    const sc_window *window;
    size_t dimensions; /* of a point: the window's, then attributes */
    size_t pitch;      /* the most rows; each kind of point has this many places */
    size_t count;
    size_t ends;     /* row i runs from point i to point ends + i: 1 along a line, else `pitch` */
    sc_row_set live; /* the rows that are segments, and not the gap between two lines */

    /* The kernel calls these two in the order of the rows. `cells` is NULL but for a grid. */
    void (*take)(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                 size_t count);
    void (*split_exactly)(const sc_split *split, size_t row);
    void *context;

    /* Optional, for the inside of a rectangle or a volume along one line: room for 2 * count + 1
     * points. Instead of those calls, a kernel may write the kept vertices after the first there.
     * It reports how many, the rows where a piece begins at a cut, the place of such a cut by its
     * row, and how many pieces end at one. */
    real *path;
    void (*take_path)(const sc_split *split, size_t vertices, const uint16_t *entering,
                      const uint16_t *places, size_t entries, size_t exits);
    /* Where the rows' ends are: among `points`. For a path in a rectangle they may still be in the
     * caller's line, if that goes on for SC_READ_AHEAD more. */
    const real *given;

    /* Memory that is needed next, for a kernel to fetch: a real for each row from each address. */
    uintptr_t ahead[8];
    size_t ahead_count; /* at least 2 */
    uintptr_t
        output_ahead; /* or 0: for a rectangle's kernel to fetch from, two points for each cut */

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

/* Brings a line's vertices among the points, where stretches can name them. */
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
