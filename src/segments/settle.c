#include "settle.h"

#include "exact/convex.h"

bool SC_TYPED(sc_read_segment)(const sc_window *window, const sc_block *block, size_t row,
                               sc_segment *segment) {
    bool finite = true, moves = false;
    for (size_t axis = 0; axis < block->dimensions; axis++) {
        const real start = block->column[sc_start_column(axis)][row];
        const real end = block->column[sc_end_column(axis)][row];
        segment->start[axis] = start;
        segment->end[axis] = end;
        if (axis < window->dimensions) {
            finite &= real_finite(start) && real_finite(end);
            moves |= start != end;
        }
    }
    segment->start[block->dimensions] = 0;
    segment->end[block->dimensions] = 1;
    segment->dimensions = block->dimensions + block->detailed;
    segment->type = SC_TYPE;
    return finite && (moves || !window->infinite);
}

/* `cut` is NULL for an end that stays, which is then copied so that it keeps its bits. */
static void write_end(const sc_block *block, size_t row, const sc_segment *segment,
                      const sc_cut *cut, bool is_end, sc_stage *stage, size_t slot) {
    double point[SIMDCLIP_MAX_DIMENSIONS];
    if (cut) {
        sc_cut_point(segment, cut, point);
    }
    for (size_t axis = 0; axis < block->dimensions; axis++) {
        const size_t column = is_end ? sc_end_column(axis) : sc_start_column(axis);
        stage->column[column][slot] = cut ? (real)point[axis] : block->column[column][row];
    }
    if (block->detailed) {
        stage->column[is_end ? SC_T1 : SC_T0][slot] =
            cut ? (real)point[block->dimensions] : (real)is_end;
    }
}

bool SC_TYPED(sc_settle_row)(const sc_window *window, const sc_block *block, size_t row,
                             sc_stage *stage, size_t slot) {
    sc_segment segment;
    sc_overlap overlap;
    if (!SC_TYPED(sc_read_segment)(window, block, row, &segment)) {
        stage->invalid++;
        return false;
    }
    if (!sc_overlap_window(window, &segment, &overlap)) {
        return false;
    }
    write_end(block, row, &segment, overlap.cut_start ? &overlap.entry : NULL, false, stage, slot);
    write_end(block, row, &segment, overlap.cut_end ? &overlap.exit : NULL, true, stage, slot);
    stage->column[SC_ROW][slot] = (real)(int)row;
    stage->column[SC_FLAGS][slot] = (real)(overlap.cut_start * SIMDCLIP_FLAG_CUT_START +
                                           overlap.cut_end * SIMDCLIP_FLAG_CUT_END);
    return true;
}

bool SC_TYPED(sc_settle_single)(const sc_box *box, real *ends) {
    const sc_segment segment = {{ends[0], ends[1]}, {ends[2], ends[3]}, 2, SC_TYPE};
    sc_overlap overlap;
    if (!real_finite(ends[0]) || !real_finite(ends[1]) || !real_finite(ends[2]) ||
        !real_finite(ends[3]) || !sc_overlap_box(box, false, &segment, &overlap)) {
        return false;
    }
    for (size_t end = 0; end < 2; end++) {
        if (end ? overlap.cut_end : overlap.cut_start) {
            double point[2];
            sc_cut_point(&segment, end ? &overlap.exit : &overlap.entry, point);
            ends[2 * end] = (real)point[0];
            ends[2 * end + 1] = (real)point[1];
        }
    }
    return true;
}
