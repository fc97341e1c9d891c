/* The buffers that drivers and segment kernels exchange. A driver is the code behind a public call,
 * and a kernel is an inner loop that is built once for each instruction set.
 *
 * The driver hands over a block: a few hundred segments, one to a row, stored as one array (a
 * column) for each coordinate, and small enough to stay in the cache. The kernel puts the visible
 * parts in a stage, and the driver copies them from there to the caller's arrays. `real` is float
 * or double. */
#ifndef SC_GEOMETRY_BLOCK_H
#define SC_GEOMETRY_BLOCK_H

#include "core/real.h"
#include "window.h"

enum {
    SC_MAX_LANES = 64 / sizeof(real),
    SC_BLOCK_ROWS = 2048 / sizeof(real),
    SC_BLOCK_WORDS = SC_BLOCK_ROWS / 64, /* with a bit for each row */
    /* A store may run a vector past the last row. */
    SC_COLUMN_ROWS = SC_BLOCK_ROWS + SC_MAX_LANES
};

/* The columns: the coordinates of the start (0) and the end (1), the input row, the parameter t of
 * each clipped end, and flags. Row numbers and flags are held as reals, so that one compress
 * instruction serves every column. */
enum {
    SC_X0,
    SC_Y0,
    SC_X1,
    SC_Y1,
    SC_Z0,
    SC_Z1,
    SC_W0,
    SC_W1,
    SC_ROW,
    SC_T0,
    SC_T1,
    SC_FLAGS,
    SC_COLUMNS,
    SC_COORDINATE_COLUMNS = SC_ROW
};

static inline size_t sc_start_column(size_t axis) { return axis < 2 ? axis : 2 * axis; }
static inline size_t sc_end_column(size_t axis) { return axis < 2 ? axis + 2 : 2 * axis + 1; }
static inline size_t sc_column_of(size_t axis, bool is_end) {
    return is_end ? sc_end_column(axis) : sc_start_column(axis);
}

/* The columns can be read up to the next multiple of SC_MAX_LANES rows. */
typedef struct sc_block {
    const real *column[SC_COORDINATE_COLUMNS];
    /* Addresses of later input. As a kernel reads each column, it prefetches the same offset from
     * these. */
    uintptr_t ahead[SC_COORDINATE_COLUMNS];
    size_t pitch; /* the bytes from those addresses to the next block's */
    /* Where the results will finally be written. A kernel prefetches from these as it makes
     * results. */
    uintptr_t destination[SC_COORDINATE_COLUMNS];
    size_t destination_pitch;
    size_t count;
    size_t dimensions; /* the window's, plus attributes */
    bool detailed;     /* whether SC_FLAGS is wanted */
    bool with_t;       /* whether SC_T0 and SC_T1 are too */
    /* Whether rows that need no cut may be marked in the stage's `whole`, and not copied into
     * it. */
    bool may_leave_whole;
    size_t expected; /* how many results the previous block left in its stage, as a hint */
} sc_block;

/* The column after this one, skipping the coordinates that the block does not have. */
static inline size_t sc_next_column(const sc_block *block, size_t column) {
    return column + 1 == 2 * block->dimensions ? SC_ROW : column + 1;
}

/* A stage is where a kernel's results wait for the driver to write them out: the visible parts of
 * a block, compacted. SC_ROW says which row of the block each came from. */
typedef struct sc_stage {
    _Alignas(64) real column[SC_COLUMNS][SC_COLUMN_ROWS];
    size_t count;
    size_t invalid;
    /* A bit for each row that is visible with no cut, and so was not copied here. Both members are
     * zero until a kernel sets them. */
    uint64_t whole[SC_BLOCK_WORDS];
    bool has_whole;
} sc_stage;

/* A list of a block's rows, in rising order, to be copied out. To write a block's results, the
 * driver copies the listed input rows and then writes the stage's cut ends over the copies. A row
 * with two results is listed twice. */
typedef struct sc_picks {
    size_t count;
    bool has_set; /* whether `set` has the same rows as bits; never if a row is listed twice */
    uint64_t set[SC_BLOCK_WORDS];
    uint16_t row[2 * SC_BLOCK_ROWS + SC_MAX_LANES];
    /* For each row of the stage, the list index of its first result. */
    uint16_t place[SC_BLOCK_ROWS];
} sc_picks;

static inline void sc_copy_strided(const real *from, size_t from_stride, real *to, size_t to_stride,
                                   size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i * to_stride] = from[i * from_stride];
    }
}

static inline void sc_fill_reals(real *to, real value, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = value;
    }
}

static inline void sc_scatter(const real *from, const uint16_t *places, size_t count, real *to) {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        to[places[i]] = from[i];
    }
}

/* Converts integers to reals. False if one of them may have been rounded. */
static inline bool sc_widen_strided(const int32_t *from, size_t stride, size_t count, real *to) {
    bool exact = true;
    for (size_t i = 0; i < count; i++) {
        to[i] = (real)from[i * stride];
        exact &= SC_BITS == 64 || real_abs(to[i]) < REAL_WHOLE_LIMIT;
    }
    return exact;
}

static inline void sc_prefetch_far(uintptr_t address) {
    __builtin_prefetch((const void *)address, 0, 2); // NOLINT(performance-no-int-to-ptr)
}

static inline void sc_prefetch(uintptr_t address) {
    __builtin_prefetch(
        (const void *)address); // NOLINT(performance-no-int-to-ptr): may be past the end
}

#endif
