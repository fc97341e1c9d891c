/* What the files of the segment driver share.
 *
 * A "row" is one input segment, and a "block" is a few hundred rows in columns. A kernel for a
 * convex window leaves a block's visible parts in a "stage", at most one for each row, and the
 * driver then writes those to the output. i32 is converted to and from reals as it is read and
 * written. */
#ifndef SC_CLIP_SEGMENTS_BATCH_H
#define SC_CLIP_SEGMENTS_BATCH_H

#include "dispatch/dispatch.h"
#include "dispatch/kernels.h"
#include "exact/cut.h"
#include "output/output.h"

typedef SC_TYPED(simdclip_indexed) sc_indexed;

static inline bool sc_columns_are_arrays(const sc_columns *columns) {
    return columns->stride == 1 && !columns->integers;
}

static inline void sc_arrays_from_row(const sc_columns *columns, size_t row, real **arrays) {
    for (size_t i = 0; i < columns->count; i++) {
        arrays[i] = (real *)columns->at[i] + row;
    }
}

/* Wraps the caller's arrays. */
static inline void sc_wrap_segment_output(const SC_TYPED(simdclip_segment_output) * given,
                                          sc_output *output) {
    *output = (sc_output){.capacity.pieces = given->capacity,
                          .source = given->source,
                          .flags = given->flags,
                          .cell = given->cell,
                          .t0 = given->t0,
                          .t1 = given->t1,
                          .visible = given->visible,
                          .columns = {.at = {given->x0, given->y0, given->x1, given->y1, given->z0,
                                             given->z1, given->w0, given->w1},
                                      .stride = given->stride}};
}

/* Where t goes from a row on, for the start or the end of the pieces. NULL if it is not wanted. */
static inline real *sc_t_from_row(const sc_output *output, bool is_end, size_t row) {
    real *t = is_end ? output->t1 : output->t0;
    return t ? t + row : NULL;
}

static inline bool sc_output_wants_t(const sc_output *output) { return output->t0 || output->t1; }

/* A call whose arguments have passed their checks. */
typedef struct sc_segment_batch {
    const sc_call *call;
    const sc_kernels *kernels;
    /* The columns hold rows [first_row, count). Only indexed segments, which are gathered into
     * columns a chunk at a time, have a `first_row` other than 0. */
    sc_columns input;
    size_t first_row, count;
    const sc_indexed *indexed; /* if set, the columns are yet to be gathered from here */
    bool in_place;
} sc_segment_batch;

/* Checks that no segment would give too many pieces on the call's grid, which it must have. */
simdclip_status SC_TYPED(sc_check_segment_limit)(const sc_segment_batch *batch,
                                                 simdclip_result *result);

/* Whether a cut in this box can be rounded to a double first and to an integer afterwards. A cut of
 * i32 ends is a fraction with a denominator under 2^32, so it is either exactly halfway between two
 * integers, or at least 2^-33 from that. Below 2^19, doubles lie closer together than 2^-33. */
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

/* Points the block at its rows, from `first` on: in the input itself if that has the right layout,
 * and else at a copy in the buffer. Also tells it what to prefetch, given that it will have about
 * `expected` results. False if the rows are integers that are too large for reals. */
bool SC_TYPED(sc_read_block)(const sc_segment_batch *batch, size_t first, const sc_output *output,
                             size_t expected, sc_block *block, sc_block_column *buffer);

/* Writes `count` rows of coordinates from row `first` of the output. */
void SC_TYPED(sc_write_columns)(const sc_kernels *kernels, const real *const *from, size_t count,
                                const sc_columns *to, size_t first);

/* Likewise from a stage. */
void SC_TYPED(sc_write_stage)(const sc_segment_batch *batch, const sc_stage *stage, size_t count,
                              const sc_columns *to, size_t first);

/* Each adds a block's results to the output; `first` is the block's place in the input. */
void SC_TYPED(sc_emit_compacted)(const sc_segment_batch *batch, size_t first, const sc_stage *stage,
                                 sc_output *output);
void SC_TYPED(sc_emit_aligned)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                               const sc_stage *stage, sc_output *output);
/* As sc_emit_compacted, for a stage that only marks the rows which need no cut. It overwrites the
 * stage. */
void SC_TYPED(sc_emit_picked)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                              sc_stage *stage, sc_output *output);
/* Writes what lies outside a rectangle. The block must be `detailed`, and the output separate
 * arrays. False, with nothing added, if a row is not finite or may only touch the window, or if so
 * many are cut that sc_split_rows costs less. */
bool SC_TYPED(sc_emit_outside)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                               const sc_stage *stage, sc_output *output);
/* For keeping the outside or both; the block must be detailed. */
void SC_TYPED(sc_emit_stretches)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                                 const sc_stage *stage, sc_output *output);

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
                                        sc_segment_batch *batch, sc_output *output,
                                        simdclip_result *result);

/* An i32 call is an f64 one, but small integers can be clipped in f32, with twice the lanes. This
 * does so from row `first`, and returns the row where it met larger ones. The f32 build can take
 * the f64 build's structs, since their pointers to reals are all NULL. */
size_t sc_clip_small_integers(const sc_segment_batch *batch, size_t first, size_t past,
                              sc_output *output);

/* Each clips input rows [first, past), and returns false if memory ran out. sc_clip_rows takes any
 * call, and chooses among the others. sc_split_rows is for calls that can give a row several
 * pieces, and so takes no mask. */
bool SC_TYPED(sc_split_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                             sc_output *output);
bool SC_TYPED(sc_clip_indexed_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                                    sc_output *output);
bool SC_TYPED(sc_clip_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                            sc_output *output);
bool SC_TYPED(sc_clip_rows_by_convex_parts)(const sc_segment_batch *batch, size_t first,
                                            size_t past, sc_output *output);

#endif
