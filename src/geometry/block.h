/* What a segment kernel reads and writes: a few hundred segments, in columns that stay in the
 * cache. */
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

/* Row numbers and flags are held as reals, so that one compress instruction serves every column. */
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
    /* Addresses of later input, for a kernel to prefetch at the pace it reads each column. */
    uintptr_t ahead[SC_COORDINATE_COLUMNS];
    size_t pitch; /* the bytes from those addresses to the next block's */
    /* Likewise for the pace that results are made: where they will be written. */
    uintptr_t destination[SC_COORDINATE_COLUMNS];
    size_t destination_pitch;
    size_t count;
    size_t dimensions;    /* the window's, plus attributes */
    bool detailed;        /* whether SC_FLAGS is wanted */
    bool with_t;          /* whether SC_T0 and SC_T1 are too */
    bool may_leave_whole; /* out of the stage: the rows that are visible as they stand */
    size_t expected;      /* how many rows the stage of the block before had */
} sc_block;

/* Passes over the coordinates that the block does not have. */
static inline size_t sc_next_column(const sc_block *block, size_t column) {
    return column + 1 == 2 * block->dimensions ? SC_ROW : column + 1;
}

/* A stage is where a kernel's results wait for the driver to write them out: the visible parts of
 * a block, compacted. SC_ROW says which row of the block each came from. */
typedef struct sc_stage {
    _Alignas(64) real column[SC_COLUMNS][SC_COLUMN_ROWS];
    size_t count;
    size_t invalid;
    /* The rows left whole. Both are clear until a kernel sets them. */
    uint64_t whole[SC_BLOCK_WORDS];
    bool has_whole;
} sc_stage;

/* Rows of a block, in order. For its results, they are copies that are yet to be cut. */
typedef struct sc_picks {
    size_t count;
    bool has_set; /* if no row is listed twice, a kernel may give them as bits too */
    uint64_t set[SC_BLOCK_WORDS];
    uint16_t row[2 * SC_BLOCK_ROWS + SC_MAX_LANES];
    uint16_t place[SC_BLOCK_ROWS]; /* for each row of the stage, that of its first result */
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

/* False if an integer may have been rounded. */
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
