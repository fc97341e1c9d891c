/* Writes the results of a block of segments where most need no cut. A kernel lists the input row
 * that each result comes from (the "picks"), and copies those rows to the output. The few cut ends,
 * which are in the block's "stage", are then written over their copies. */
#include "batch.h"

#include <string.h>

/* Writes the optional outputs as they are for whole rows. */
static void label_copies(const sc_picks *picks, size_t first, uint8_t flags,
                         const sc_output *output, size_t at) {
    const size_t count = picks->count;
    size_t *const source = output->source;
    for (size_t i = 0; source && i < count; i++) {
        source[at + i] = first + picks->row[i];
    }
    if (output->t0) {
        sc_fill_reals(sc_t_from_row(output, false, at), 0, count);
    }
    if (output->t1) {
        sc_fill_reals(sc_t_from_row(output, true, at), 1, count);
    }
    if (output->flags) {
        memset(output->flags + at, flags, count);
    }
}

static void pick_to_columns(const sc_segment_batch *batch, const sc_block *block,
                            const sc_picks *picks, const sc_columns *columns, size_t at,
                            real **to) {
    sc_arrays_from_row(columns, at, to);
    batch->kernels->pick_rows(block->column, columns->count, picks, to);
}

/* For an output of another layout or type. Leaves all the results' coordinates in the stage. */
static void pick_to_stage(const sc_segment_batch *batch, const sc_block *block,
                          const sc_picks *picks, sc_stage *stage) {
    for (size_t column = 0; column < 2 * block->dimensions; column += 2) {
        real cuts[2][SC_BLOCK_ROWS];
        real *const to[] = {stage->column[column], stage->column[column + 1]};
        for (size_t i = 0; i < 2; i++) {
            memcpy(cuts[i], to[i], stage->count * sizeof(real));
        }
        batch->kernels->pick_rows(block->column + column, 2, picks, to);
        for (size_t i = 0; i < 2; i++) {
            sc_scatter(cuts[i], picks->place, stage->count, to[i]);
        }
    }
}

void SC_TYPED(sc_emit_picked)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                              sc_stage *stage, sc_output *output) {
    sc_picks picks;
    batch->kernels->plan_picks(block, stage, false, &picks);
    const size_t cuts = stage->count;
    size_t at;
    if (picks.count == 0 || !sc_output_add_segments(output, picks.count, &at)) {
        return;
    }
    if (sc_columns_are_arrays(&output->columns)) {
        real *to[SC_COORDINATE_COLUMNS];
        pick_to_columns(batch, block, &picks, &output->columns, at, to);
        for (size_t i = 0; i < output->columns.count; i++) {
            sc_scatter(stage->column[i], picks.place, cuts, to[i]);
        }
    } else {
        pick_to_stage(batch, block, &picks, stage);
        SC_TYPED(sc_write_stage)(batch, stage, picks.count, &output->columns, at);
    }
    label_copies(&picks, first, 0, output, at);
    if (output->t0) {
        sc_scatter(stage->column[SC_T0], picks.place, cuts, sc_t_from_row(output, false, at));
    }
    if (output->t1) {
        sc_scatter(stage->column[SC_T1], picks.place, cuts, sc_t_from_row(output, true, at));
    }
    uint8_t *const flags = output->flags;
    for (size_t slot = 0; flags && slot < cuts; slot++) {
        flags[at + picks.place[slot]] = (uint8_t)(int)stage->column[SC_FLAGS][slot];
    }
}

/* Where a segment's inside part ends at a cut, an outside piece ends at the same point. This lists,
 * for the entries or for the exits, the inside part's slot in the stage and that piece's place. */
typedef struct shared_cuts {
    uint16_t slot[SC_BLOCK_ROWS], place[SC_BLOCK_ROWS];
    size_t count;
} shared_cuts;

static void list_shared_cuts(const sc_stage *stage, const sc_picks *picks, shared_cuts *entries,
                             shared_cuts *exits) {
    size_t entered = 0, left = 0;
    for (size_t slot = 0, count = stage->count; slot < count; slot++) {
        const unsigned flags = (unsigned)(int)stage->column[SC_FLAGS][slot];
        const unsigned enters = flags & SIMDCLIP_FLAG_CUT_START, place = picks->place[slot];
        entries->slot[entered] = exits->slot[left] = (uint16_t)slot;
        entries->place[entered] = (uint16_t)place;
        exits->place[left] = (uint16_t)(place + enters);
        entered += enters;
        left += flags / SIMDCLIP_FLAG_CUT_END;
    }
    entries->count = entered;
    exits->count = left;
}

static void write_shared_cuts(const shared_cuts *m, const real *from, real *to) {
#pragma GCC unroll 4
    for (size_t i = 0; i < m->count; i++) {
        to[m->place[i]] = from[m->slot[i]];
    }
}

static bool may_hold_touch(const sc_stage *stage) {
    const real *const x0 = stage->column[SC_X0], *const x1 = stage->column[SC_X1];
    const real *const y0 = stage->column[SC_Y0], *const y1 = stage->column[SC_Y1];
    int found = 0;
    for (size_t slot = 0; slot < stage->count; slot++) {
        found |=
            (x0[slot] == x1[slot]) & (y0[slot] == y1[slot]) & (stage->column[SC_FLAGS][slot] != 0);
    }
    return found;
}

bool SC_TYPED(sc_emit_outside)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                               const sc_stage *stage, sc_output *output) {
    if (stage->invalid || stage->count > SC_BLOCK_ROWS / 3 || may_hold_touch(stage)) {
        return false;
    }
    sc_picks picks;
    batch->kernels->plan_picks(block, stage, true, &picks);
    size_t at;
    if (picks.count == 0 || !sc_output_add_segments(output, picks.count, &at)) {
        return true;
    }
    real *to[SC_COORDINATE_COLUMNS];
    pick_to_columns(batch, block, &picks, &output->columns, at, to);
    label_copies(&picks, first, SIMDCLIP_FLAG_OUTSIDE, output, at);
    shared_cuts sides[2];
    list_shared_cuts(stage, &picks, &sides[0], &sides[1]);
    for (size_t end = 0; end < 2; end++) {
        const shared_cuts *m = &sides[end];
        for (size_t axis = 0; axis < block->dimensions; axis++) {
            write_shared_cuts(m, stage->column[sc_column_of(axis, end)],
                              to[sc_column_of(axis, !end)]);
        }
        real *const t = end ? output->t0 : output->t1;
        if (t) {
            write_shared_cuts(m, stage->column[SC_T0 + end], t + at);
        }
        for (size_t i = 0; output->flags && i < m->count; i++) {
            output->flags[at + m->place[i]] |=
                end ? SIMDCLIP_FLAG_CUT_START : SIMDCLIP_FLAG_CUT_END;
        }
    }
    return true;
}
