/* A segment call after its checks. i32 is converted as it is read and written. */
#ifndef SC_BATCH_H
#define SC_BATCH_H

#include "dispatch/dispatch.h"
#include "dispatch/kernels.h"
#include "exact/cut.h"

/* The caller's coordinate arrays, in the order of a block's columns. */
typedef struct sc_columns {
    void *at[SC_COORDINATE_COLUMNS];
    size_t count, stride;
    bool integers;
    /* Where the columns fill rows with no gap: the first row, and each place's column. */
    real *rows;
    uint8_t column_at[SC_COORDINATE_COLUMNS];
    const SC_TYPED(simdclip_indexed) * indexed; /* if set, the input is gathered from here */
} sc_columns;

static inline bool sc_columns_are_arrays(const sc_columns *columns) {
    return columns->stride == 1 && !columns->integers;
}

static inline void sc_arrays_from_row(const sc_columns *columns, size_t row, real **arrays) {
    for (size_t i = 0; i < columns->count; i++) {
        arrays[i] = (real *)columns->at[i] + row;
    }
}

typedef struct sc_segment_sink {
    sc_columns columns;
    size_t capacity;
    size_t *source;
    real *t0, *t1;
    uint8_t *flags, *visible;
    uint64_t *cell;
    size_t count, invalid; /* the count runs on past the capacity */
    /* For a thread's own buffer: about where its rows will end up, which is what to prefetch. */
    const sc_columns *final_columns;
    size_t final_first;
} sc_segment_sink;

static inline sc_segment_sink sc_sink_of(const SC_TYPED(simdclip_segment_output) * output) {
    return (sc_segment_sink){{.at = {output->x0, output->y0, output->x1, output->y1, output->z0,
                                     output->z1, output->w0, output->w1},
                              .stride = output->stride},
                             output->capacity,
                             output->source,
                             output->t0,
                             output->t1,
                             output->flags,
                             output->visible,
                             .cell = output->cell};
}

typedef struct sc_segment_batch {
    sc_call call;
    const sc_kernels *kernels;
    sc_columns input;
    size_t count;
    bool in_place;
} sc_segment_batch;

/* A cut of i32 ends is a fraction with a denominator under 2^32, so it is a half or 2^-33 from
 * one. Below 2^19, doubles lie closer together than that. */
static inline bool sc_halves_are_true_in(const sc_box *box) {
    return box->low[0] > -0x1p19 && box->low[1] > -0x1p19 && box->high[0] < 0x1p19 &&
           box->high[1] < 0x1p19;
}

/* floor(x + 1/2), which for an i32 result is in range. */
static inline int32_t sc_nearest_integer(double value) {
    const int32_t truncated = (int32_t)(value + 0.5);
    return truncated - (truncated > value + 0.5);
}

/* Sets `rows` and `column_at` from the rest. */
void SC_TYPED(sc_columns_detect_rows)(sc_columns *columns);

/* For prefetching: where a column's share of `count` rows from `first` begins. Packed rows are
 * shared out evenly. */
uintptr_t SC_TYPED(sc_column_address)(const sc_columns *columns, size_t column, size_t first,
                                      size_t count);

typedef real sc_block_column[SC_COLUMN_ROWS];

/* Points the block at its `count` rows from `first`, in the input itself if it can, and at the
 * place in the sink of about `expected` results. False if they are integers too large for reals. */
bool SC_TYPED(sc_read_block)(const sc_segment_batch *batch, size_t first,
                             const sc_segment_sink *sink, size_t expected, sc_block *block,
                             sc_block_column *buffer);

/* Writes `count` rows of coordinates from row `first` of the output. */
void SC_TYPED(sc_write_columns)(const sc_kernels *kernels, const real *const *from, size_t count,
                                const sc_columns *to, size_t first);

/* Likewise from a stage. */
void SC_TYPED(sc_write_stage)(const sc_segment_batch *batch, const sc_stage *stage, size_t count,
                              const sc_columns *to, size_t first);

/* Each adds a block's results to the sink; `first` is the block's place in the input. */
void SC_TYPED(sc_emit_compacted)(const sc_segment_batch *batch, size_t first, const sc_stage *stage,
                                 sc_segment_sink *sink);
void SC_TYPED(sc_emit_aligned)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                               const sc_stage *stage, sc_segment_sink *sink);
/* Compacted, where rows were left whole. It uses the stage up. */
void SC_TYPED(sc_emit_picked)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                              sc_stage *stage, sc_segment_sink *sink);
/* For a detailed block and a sink of arrays. False, with nothing added, if a row is invalid or may
 * only touch the window, or so many are cut that splitting costs less. */
bool SC_TYPED(sc_emit_outside)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                               const sc_stage *stage, sc_segment_sink *sink);
/* For keeping the outside or both; the block must be detailed. */
void SC_TYPED(sc_emit_stretches)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                                 const sc_stage *stage, sc_segment_sink *sink);

/* Runs the kernel of a convex window, and completes the stage. */
void SC_TYPED(sc_fill_stage)(const sc_segment_batch *batch, const sc_block *block, sc_stage *stage);

/* A named algorithm gives only points. Adds their t, flags and attributes, if any are wanted. */
void SC_TYPED(sc_derive_extras)(const sc_window *window, const sc_block *block, sc_stage *stage);

/* Whether a row of a detailed stage is a single point of a longer segment. */
bool SC_TYPED(sc_is_touch)(const sc_segment_batch *batch, const sc_block *block,
                           const sc_stage *stage, size_t slot);

/* Checks and runs a call, given the batch's input and count. */
simdclip_status SC_TYPED(sc_clip_batch)(const simdclip_window *window,
                                        const simdclip_options *options, simdclip_type type,
                                        sc_segment_batch *batch, sc_segment_sink *sink,
                                        simdclip_result *result);

/* An i32 call is an f64 one, but small integers can be clipped in f32, with twice the lanes. This
 * does so from row `first`, and returns the row where it met larger ones. The f32 build can take
 * the f64 build's structs, since their pointers to reals are all NULL. */
size_t sc_clip_small_integers(const sc_segment_batch *batch, size_t first, size_t past,
                              sc_segment_sink *sink);

/* Each clips input rows [first, past), and returns false if memory ran out. The first has no mask,
 * and takes the jobs that sc_block_splitter does. */
bool SC_TYPED(sc_split_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                             sc_segment_sink *sink);
bool SC_TYPED(sc_clip_indexed_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                                    sc_segment_sink *sink);
bool SC_TYPED(sc_clip_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                            sc_segment_sink *sink);
bool SC_TYPED(sc_clip_rows_by_convex_parts)(const sc_segment_batch *batch, size_t first,
                                            size_t past, sc_segment_sink *sink);
bool SC_TYPED(sc_clip_rows_on_threads)(const sc_segment_batch *batch, sc_segment_sink *sink);

#endif
