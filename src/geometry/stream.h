/* The arguments of the fastest way to clip segments to a rectangle. A stream goes straight from the
 * caller's input arrays to the output arrays, with no intermediate blocks. It takes only "plain"
 * segments: those that have just x and y, and of which only the clipped ends are wanted. A row is
 * one segment. */
#ifndef SC_GEOMETRY_STREAM_H
#define SC_GEOMETRY_STREAM_H

#include "core/real.h"

/* Four arrays of x0, y0, x1 and y1, or rows of those four packed at at[0]. */
typedef struct sc_plain_columns {
    real *at[4];
    bool packed;
} sc_plain_columns;

/* Sets `packed` for these pointers and their stride. False if the layout is some other. */
static inline bool sc_plain_detect(sc_plain_columns *columns, size_t stride) {
    real *const *at = columns->at;
    columns->packed = stride > 1;
    return at[0] && (stride > 1 ? stride == 4 && at[1] == at[0] + 1 && at[2] == at[0] + 2 &&
                                      at[3] == at[0] + 3
                                : at[1] && at[2] && at[3]);
}

static inline real *sc_plain_at(const sc_plain_columns *columns, size_t row, size_t column) {
    return columns->packed ? columns->at[0] + 4 * row + column : columns->at[column] + row;
}

static inline void sc_plain_read(const sc_plain_columns *columns, size_t row, real *ends) {
    for (size_t column = 0; column < 4; column++) {
        ends[column] = *sc_plain_at(columns, row, column);
    }
}

static inline void sc_plain_write(const sc_plain_columns *columns, size_t row, const real *ends) {
    for (size_t column = 0; column < 4; column++) {
        *sc_plain_at(columns, row, column) = ends[column];
    }
}

static inline void sc_plain_copy(const sc_plain_columns *from, size_t from_row,
                                 const sc_plain_columns *to, size_t to_row) {
    for (size_t column = 0; column < 4; column++) {
        *sc_plain_at(to, to_row, column) = *sc_plain_at(from, from_row, column);
    }
}

static inline bool sc_ends_are_finite(const real *ends) {
    return real_finite(ends[0]) && real_finite(ends[1]) && real_finite(ends[2]) &&
           real_finite(ends[3]);
}

/* The most rows in one stream. Kernels hold row numbers as reals, which must be exact in a
 * float. */
enum { SC_STREAM_ROWS = 1 << 22 };

/* `to` has room for all `count` rows. Either it does not overlap `from`, or it lies in the same
 * arrays and starts no later. */
typedef struct sc_stream {
    sc_plain_columns from, to;
    /* Where the results will end up, which is what to prefetch: `to`, unless that is a buffer. */
    const sc_plain_columns *destination;
    size_t count;   /* at most SC_STREAM_ROWS */
    size_t *source; /* optional: receives `first_source` plus the row of each result */
    size_t first_source;
    /* NULL, except between vector kernels: it then receives the row number of each result, and
     * needs room for one more vector. */
    real *rows;
    size_t kept, invalid; /* set by the kernel */
} sc_stream;

#endif
