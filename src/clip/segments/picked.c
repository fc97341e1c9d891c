/* Writes a block's results where most are copies of its rows: those are picked from the input, and
 * the stage's cuts are written over them. */
#include "batch.h"

#include <string.h>

/* Writes the optional outputs as they are for whole rows. */
static void label_copies(const sc_picks *picks, size_t first, uint8_t flags,
                         const sc_segment_sink *sink, size_t at) {
    const size_t count = picks->count;
    size_t *const source = sink->source;
    for (size_t i = 0; source && i < count; i++) {
        source[at + i] = first + picks->row[i];
    }
    if (sink->t0) {
        sc_fill_reals(sink->t0 + at, 0, count);
    }
    if (sink->t1) {
        sc_fill_reals(sink->t1 + at, 1, count);
    }
    if (sink->flags) {
        memset(sink->flags + at, flags, count);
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
                              sc_stage *stage, sc_segment_sink *sink) {
    sc_picks picks;
    batch->kernels->plan_picks(block, stage, false, &picks);
    const size_t at = sink->count, cuts = stage->count;
    sink->count += picks.count;
    if (picks.count == 0 || sink->count > sink->capacity) {
        return;
    }
    if (sc_columns_are_arrays(&sink->columns)) {
        real *to[SC_COORDINATE_COLUMNS];
        pick_to_columns(batch, block, &picks, &sink->columns, at, to);
        for (size_t i = 0; i < sink->columns.count; i++) {
            sc_scatter(stage->column[i], picks.place, cuts, to[i]);
        }
    } else {
        pick_to_stage(batch, block, &picks, stage);
        SC_TYPED(sc_write_stage)(batch, stage, picks.count, &sink->columns, at);
    }
    label_copies(&picks, first, 0, sink, at);
    if (sink->t0) {
        sc_scatter(stage->column[SC_T0], picks.place, cuts, sink->t0 + at);
    }
    if (sink->t1) {
        sc_scatter(stage->column[SC_T1], picks.place, cuts, sink->t1 + at);
    }
    uint8_t *const flags = sink->flags;
    for (size_t slot = 0; flags && slot < cuts; slot++) {
        flags[at + picks.place[slot]] = (uint8_t)(int)stage->column[SC_FLAGS][slot];
    }
}

/* The stage rows whose start is cut, or those whose end is, and the results that meet them there.
 */
typedef struct meetings {
    uint16_t slot[SC_BLOCK_ROWS], place[SC_BLOCK_ROWS];
    size_t count;
} meetings;

static void list_meetings(const sc_stage *stage, const sc_picks *picks, meetings *entries,
                          meetings *exits) {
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

static void write_meetings(const meetings *m, const real *from, real *to) {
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
                               const sc_stage *stage, sc_segment_sink *sink) {
    if (stage->invalid || stage->count > SC_BLOCK_ROWS / 3 || may_hold_touch(stage)) {
        return false;
    }
    sc_picks picks;
    batch->kernels->plan_picks(block, stage, true, &picks);
    const size_t at = sink->count;
    sink->count += picks.count;
    if (picks.count == 0 || sink->count > sink->capacity) {
        return true;
    }
    real *to[SC_COORDINATE_COLUMNS];
    pick_to_columns(batch, block, &picks, &sink->columns, at, to);
    label_copies(&picks, first, SIMDCLIP_FLAG_OUTSIDE, sink, at);
    meetings sides[2];
    list_meetings(stage, &picks, &sides[0], &sides[1]);
    for (size_t end = 0; end < 2; end++) {
        const meetings *m = &sides[end];
        for (size_t axis = 0; axis < block->dimensions; axis++) {
            write_meetings(m, stage->column[sc_column_of(axis, end)], to[sc_column_of(axis, !end)]);
        }
        real *const t = end ? sink->t0 : sink->t1;
        if (t) {
            write_meetings(m, stage->column[SC_T0 + end], t + at);
        }
        for (size_t i = 0; sink->flags && i < m->count; i++) {
            sink->flags[at + m->place[i]] |= end ? SIMDCLIP_FLAG_CUT_START : SIMDCLIP_FLAG_CUT_END;
        }
    }
    return true;
}
