/* Writes pieces ("stretches") of segments one at a time. Each is given by its cut start and end,
 * where NULL stands for the segment's own, and by its place: inside, outside, or the number of a
 * cell.
 *
 * It also makes the outside of a convex window, so that the vector kernels need only find the
 * inside. A kernel leaves those parts in a "stage", which holds reals even for row numbers and
 * flags. */
#include "exact/fallback.h"
#include "stretch_writer.h"

SC_INLINE void write_end(const sc_output *output, size_t at, bool is_end, const double *cut,
                         const real *own) {
    const size_t index = at * output->columns.stride, dimensions = output->columns.count / 2;
    for (size_t axis = 0; axis < dimensions; axis++) {
        void *column = output->columns.at[is_end ? sc_end_column(axis) : sc_start_column(axis)];
        const real value = cut ? (real)cut[axis] : own[axis];
        if (output->columns.integers) {
            ((int32_t *)column)[index] = sc_nearest_integer(value);
        } else {
            ((real *)column)[index] = value;
        }
    }
    real *t = is_end ? output->t1 : output->t0;
    if (t) {
        t[at] = cut ? (real)cut[dimensions] : (real)is_end;
    }
}

void SC_TYPED(sc_write_stretch)(void *context, const double *from, const double *to,
                                uint64_t place) {
    const sc_stretch_writer *writer = context;
    sc_output *output = writer->output;
    size_t at;

    if (!sc_window_keeps(writer->window, place != SC_OUTSIDE) ||
        !sc_output_add_segments(output, 1, &at)) {
        return;
    }
    write_end(output, at, false, from, writer->start);
    write_end(output, at, true, to, writer->end);
    if (output->source) {
        output->source[at] = writer->source;
    }
    if (output->flags) {
        output->flags[at] =
            (uint8_t)((from ? SIMDCLIP_FLAG_CUT_START : 0) | (to ? SIMDCLIP_FLAG_CUT_END : 0) |
                      (place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0));
    }
    if (output->cell) {
        output->cell[at] = place;
    }
}

/* Writes the inside part in this slot of the stage, and the outside before and after it. */
static void write_around(const sc_segment_batch *batch, const sc_block *block,
                         const sc_stage *stage, size_t slot, sc_stretch_writer *writer) {
    const size_t dimensions = block->dimensions;
    double entry[SC_COORDINATE_COLUMNS / 2 + 1] = {0}, exit[SC_COORDINATE_COLUMNS / 2 + 1] = {0};
    for (size_t axis = 0; axis < dimensions; axis++) {
        entry[axis] = stage->column[sc_start_column(axis)][slot];
        exit[axis] = stage->column[sc_end_column(axis)][slot];
    }
    entry[dimensions] = stage->column[SC_T0][slot];
    exit[dimensions] = stage->column[SC_T1][slot];
    const int flags = (int)stage->column[SC_FLAGS][slot];
    const double *from = flags & SIMDCLIP_FLAG_CUT_START ? entry : NULL;
    const double *to = flags & SIMDCLIP_FLAG_CUT_END ? exit : NULL;
    /* A segment that touches the window in one point stays whole outside, and that point is inside.
     */
    if (SC_TYPED(sc_is_touch)(batch, block, stage, slot)) {
        SC_TYPED(sc_write_stretch)(writer, NULL, NULL, SC_OUTSIDE);
        SC_TYPED(sc_write_stretch)(writer, from, to, SC_INSIDE);
    } else {
        sc_visit_around(&(sc_visitor){SC_TYPED(sc_write_stretch), writer, .touches = true}, from,
                        to);
    }
}

void SC_TYPED(sc_emit_stretches)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                                 const sc_stage *stage, sc_output *output) {
    real start[SC_COORDINATE_COLUMNS / 2] = {0}, end[SC_COORDINATE_COLUMNS / 2] = {0};
    sc_stretch_writer writer = {&batch->call->window, output, start, end, first};
    for (size_t row = 0, slot = 0; row < block->count; row++, writer.source++) {
        for (size_t axis = 0; axis < block->dimensions; axis++) {
            start[axis] = block->column[sc_start_column(axis)][row];
            end[axis] = block->column[sc_end_column(axis)][row];
        }
        if (slot < stage->count && (size_t)(int)stage->column[SC_ROW][slot] == row) {
            write_around(batch, block, stage, slot++, &writer);
        } else if (stage->invalid == 0 || sc_positions_are_finite(writer.window, start, end)) {
            SC_TYPED(sc_write_stretch)(&writer, NULL, NULL, SC_OUTSIDE);
        }
    }
}
