/* What the exact SIMD kernels for convex windows share. A block is a few hundred input segments,
 * one to a row, and the stage is the buffer where their results wait to be written out. A slot is a
 * row of the stage.
 *
 * Each kernel has three steps. It "screens" the block: a conservative trivial rejection in ordinary
 * precision. It computes the remaining rows' cuts, where they cross the boundary, in double-word
 * (about twice the) precision. Then it leaves each lane whose rounding it cannot prove to exact
 * scalar arithmetic. */
#ifndef SC_KERNELS_ONE_PIECE_BLOCKS_H
#define SC_KERNELS_ONE_PIECE_BLOCKS_H

#include "cut_lanes.h"
#include "kernels/lanes.h"

sc_segment_kernel SC_KERNEL(exact_rect), SC_KERNEL(exact_convex), SC_KERNEL(exact_volume);

/* Stage rows that the vector arithmetic left undecided, and whether it found any sure miss. */
typedef struct leftovers {
    uint16_t slot[SC_COLUMN_ROWS];
    size_t count;
    bool misses; /* such rows have -1 as their SC_ROW */
} leftovers;

/* Samples the block, and returns whether over a third of the rows that meet the box lie wholly
 * inside it. */
bool SC_KERNEL(has_whole_rows)(const sc_box *bounds, const sc_block *block);

/* Fills the stage with the first `dimensions` coordinates of the rows that may meet the window's
 * box, padded to a whole vector. If `leaves_whole`, rows inside the box may be marked in
 * stage->whole instead. */
void SC_KERNEL(screen_block)(const sc_window *window, const sc_block *block, size_t dimensions,
                             bool leaves_whole, sc_stage *stage);

/* Brings the survivors' attributes into the stage. */
void SC_KERNEL(exact_fetch_attributes)(const sc_window *window, const sc_block *block,
                                       sc_stage *stage);

/* Decides the undecided rows, and closes the gaps that misses leave. */
void SC_KERNEL(exact_finish)(const sc_window *window, const sc_block *block, sc_stage *stage,
                             const leftovers *left);

SC_INLINE void leave_undecided(leftovers *left, const sc_stage *stage, size_t slot, vmask decided) {
    for (unsigned lanes = m_bits(decided) ^ ALL_LANES; lanes; lanes &= lanes - 1) {
        const size_t undecided = slot + (size_t)__builtin_ctz(lanes);
        SC_ASSERT(left->count < SC_COLUMN_ROWS);
        left->slot[left->count] = (uint16_t)undecided;
        left->count += undecided < stage->count;
    }
}

/* Fills the last vector with copies of a row, so that its spare lanes cost nothing extra. */
SC_INLINE void pad_stage(sc_stage *stage, size_t first_column, size_t columns) {
    SC_ASSERT(stage->count + LANES <= SC_COLUMN_ROWS);
    for (size_t column = first_column; stage->count && column < first_column + columns; column++) {
        v_store(stage->column[column] + stage->count, v_splat(stage->column[column][0]));
    }
}

SC_INLINE vsegment load_from_stage(const sc_stage *stage, size_t slot, size_t dimensions) {
    vsegment segment;
#pragma GCC unroll 4
    for (size_t axis = 0; axis < dimensions; axis++) {
        segment.start[axis] = v_load(stage->column[sc_start_column(axis)] + slot);
        segment.end[axis] = v_load(stage->column[sc_end_column(axis)] + slot);
    }
    return segment;
}

SC_INLINE void store_flags(sc_stage *stage, size_t slot, vmask start_is_cut, vmask end_is_cut) {
    v_store(stage->column[SC_FLAGS] + slot,
            v_where(start_is_cut, v_splat(SIMDCLIP_FLAG_CUT_START)) +
                v_where(end_is_cut, v_splat(SIMDCLIP_FLAG_CUT_END)));
}

/* Which end the exit's t is measured from. The entry's t is always measured from the start. */
typedef enum exit_origin { FROM_START, FROM_END } exit_origin;

SC_INLINE void replace_cut_lanes(real *at, const vcut *cut, vreal value) {
    v_store(at, v_select(cut->made, value, v_load(at)));
}

/* Interpolates the attributes, and sets the flags, and t if it is wanted. */
SC_INLINE void cut_extras(const sc_block *block, exit_origin origin, sc_stage *stage, size_t slot,
                          vcut *cuts) {
    for (size_t axis = 2; axis < block->dimensions; axis++) {
        real *start_at = stage->column[sc_start_column(axis)] + slot;
        real *end_at = stage->column[sc_end_column(axis)] + slot;
        const vreal start = v_load(start_at), end = v_load(end_at);
        const vreal entry = round_at_cut(&cuts[0], start, end);
        const vreal exit = origin == FROM_START ? round_at_cut(&cuts[1], start, end)
                                                : round_at_cut(&cuts[1], end, start);
        v_store(start_at, v_select(cuts[0].made, entry, start));
        v_store(end_at, v_select(cuts[1].made, exit, end));
    }
    if (block->with_t) {
        const vreal one = v_splat(1), entry = round_ratio(&cuts[0]);
        const vreal exit =
            origin == FROM_START ? round_ratio(&cuts[1]) : round_at_cut(&cuts[1], one, v_zero());
        v_store(stage->column[SC_T0] + slot, v_where(cuts[0].made, entry));
        v_store(stage->column[SC_T1] + slot, v_select(cuts[1].made, exit, one));
    }
    store_flags(stage, slot, cuts[0].made, cuts[1].made);
}

/* Replaces x and y of each end that is cut with those of `points`. With `extras`, also sets the
 * attributes, flags and t. Returns the lanes whose result is proved. */
SC_INLINE vmask store_cuts(const sc_block *block, bool extras, exit_origin origin, sc_stage *stage,
                           size_t slot, const vsegment *points, vcut *cuts) {
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        replace_cut_lanes(stage->column[sc_start_column(axis)] + slot, &cuts[0],
                          points->start[axis]);
        replace_cut_lanes(stage->column[sc_end_column(axis)] + slot, &cuts[1], points->end[axis]);
    }
    if (extras) {
        cut_extras(block, origin, stage, slot, cuts);
    }
    return m_and(cut_is_decided(&cuts[0]), cut_is_decided(&cuts[1]));
}

/* Keeps memory busy during the cuts: the input after next, and the next block's output. */
SC_INLINE void prefetch_later_blocks(const sc_block *block, size_t dimensions, size_t slot) {
    if (slot % SC_MAX_LANES == 0) {
#pragma GCC unroll 8
        for (size_t column = 0; column < 2 * dimensions; column++) {
            const uintptr_t input = block->ahead[column] + block->pitch + slot * sizeof(real);
            sc_prefetch_far(input);
            sc_prefetch_far(input + SC_BLOCK_ROWS * sizeof(real) / 2);
            sc_prefetch_far(block->destination[column] + block->destination_pitch +
                            slot * sizeof(real));
        }
    }
}

SC_INLINE bool has_extras(const sc_window *window, const sc_block *block) {
    return block->detailed || block->dimensions > window->dimensions;
}

#endif
