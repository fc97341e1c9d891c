/* Clips one segment at a time in exact scalar arithmetic. The scalar kernels use this for
 * everything, and the SIMD kernels for the lanes whose result they cannot prove. A block is a few
 * hundred input segments, one to a row, and the stage is the buffer where their results wait to be
 * written out. */
#include "fallback.h"

#include "convex.h"
#include "geometry/stream.h"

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
    segment->dimensions = block->dimensions + block->with_t;
    segment->type = SC_TYPE;
    return finite && (moves || !window->infinite);
}

/* Writes one end of a result. `cut` is NULL for an end that does not move, which is then copied so
 * that it keeps its bits. */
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
    if (block->with_t) {
        stage->column[is_end ? SC_T1 : SC_T0][slot] =
            cut ? (real)point[block->dimensions] : (real)is_end;
    }
}

bool SC_TYPED(sc_clip_row_exactly)(const sc_window *window, const sc_block *block, size_t row,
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

bool SC_TYPED(sc_clip_ends_exactly)(const sc_box *box, real *ends) {
    const sc_segment segment = {{ends[0], ends[1]}, {ends[2], ends[3]}, 2, SC_TYPE};
    sc_overlap overlap;
    if (!sc_ends_are_finite(ends) || !sc_overlap_box(box, false, &segment, &overlap)) {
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

/* The clamping method of simd/kernels/one_piece/rect_clamping.h in ordinary doubles, which no f32
 * input overflows or underflows. The step is rounded five times, and the sum and its bounds once
 * each. False, with the ends unchanged, unless the result is proved. */
static bool clip_in_doubles(const sc_box *box, real *ends) {
    real clipped[4];
    bool sure = true;
    for (size_t axis = 0, other = 1; axis < 2; axis++, other--) {
        const double slope =
            ((double)ends[2 + axis] - ends[axis]) / ((double)ends[2 + other] - ends[other]);
        for (size_t end = 0; end < 4; end += 2) {
            const real own = ends[end + axis], across = ends[end + other];
            const real level = real_clamp(across, (real)box->low[other], (real)box->high[other]);
            const double step = ((double)level - across) * slope, value = own + step;
            const double error = (fabs(step) + fabs(value)) * 0x1p-50;
            const real rounded = level == across ? own : (real)(value + error) + 0;
            sure &= level == across || rounded - (real)(value - error) == 0;
            clipped[end + axis] =
                real_min((real)box->high[axis], real_max((real)box->low[axis], rounded));
        }
    }
    sure &= clipped[0] != clipped[2] || clipped[1] != clipped[3];
    if (sure) {
        __builtin_memcpy(ends, clipped, sizeof clipped);
    }
    return sure;
}

bool SC_TYPED(sc_clip_doubtful_ends)(const sc_box *box, real *ends) {
    return (SC_BITS == 32 && sc_ends_are_finite(ends) && clip_in_doubles(box, ends)) ||
           SC_TYPED(sc_clip_ends_exactly)(box, ends);
}

void SC_TYPED(sc_cut_exactly)(const sc_cuts *cuts, size_t k) {
    const size_t dimensions = cuts->dimensions, at = cuts->segment[k] * dimensions;
    sc_segment segment;
    sc_segment_between(cuts->starts + at, cuts->ends + at, dimensions, &segment);
    sc_cut cut;
    if (cuts->edges) {
        const real *edge = cuts->edges + 4 * (size_t)cuts->edge[k];
        cut.boundary =
            sc_edge((const double[]){edge[0], edge[1]}, (const double[]){edge[2], edge[3]});
    } else {
        cut.boundary = sc_level(cuts->axis, 1, cuts->level[k]);
    }
    double point[SIMDCLIP_MAX_DIMENSIONS];
    sc_cut_point(&segment, &cut, point);
    real *to = cuts->points + (cuts->slot ? cuts->slot[k] : k) * dimensions;
    for (size_t axis = 0; axis < dimensions; axis++) {
        to[axis] = (real)point[axis];
    }
}
