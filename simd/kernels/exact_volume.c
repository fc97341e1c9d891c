/* The exact clip against the pyramid or a frustum, whose last coordinate, the base, bounds the
 * rest.
 *
 * The screen guesses the face that cuts each end. Rounding never changes order, so a rounded cut
 * strictly inside every other face proves the guess, and proves the segment visible. */
#include "exact.h"

/* A face is +-(axis + 1) for base +- coordinate >= 0, or one of these. */
enum { NO_FACE = 0, ZERO_DEPTH_FACE = 4, UNKNOWN_FACE = 5 };

/* The stage columns that carry the faces from the screen to the cuts. */
enum { ENTRY_FACE = SC_T0, EXIT_FACE = SC_T1 };

typedef struct visible_range {
    vreal entry, exit, entry_face, exit_face;
    vreal falls; /* their sum, which is finite only if each of them is */
    vmask beyond;
} visible_range;

SC_INLINE void narrow_to_face(visible_range *range, vreal start_side, vreal end_side, int face) {
    const vreal fall = start_side - end_side, t = start_side / fall;
    const vmask start_out = v_lt(start_side, v_zero()), end_out = v_lt(end_side, v_zero());
    const vmask enters = m_and(start_out, v_gt(t, range->entry));
    const vmask leaves = m_and(end_out, v_lt(t, range->exit));
    range->entry = v_select(enters, t, range->entry);
    range->exit = v_select(leaves, t, range->exit);
    range->entry_face = v_select(enters, v_splat((real)face), range->entry_face);
    range->exit_face = v_select(leaves, v_splat((real)face), range->exit_face);
    range->beyond = m_or(range->beyond, m_and(start_out, end_out));
    range->falls += fall;
}

/* Each side value has its true sign and is off by u. Between opposite signs nothing cancels, so a
 * t is off by 4u; a miss is sure with 16u between the entry and the exit. */
SC_INLINE void screen_volume(const sc_block *given, size_t dimensions, bool zero_depth,
                             sc_stage *stage) {
    const sc_block block = *given;
    const size_t base = dimensions - 1;
    vreal rows = v_lane_numbers();
    size_t count = 0;
    for (size_t row = 0; row < block.count; row += LANES, rows += (real)LANES) {
        const vsegment segment = load_from_block(&block, row, dimensions);
        const vreal *a = segment.start, *b = segment.end;
        visible_range range = {v_splat(-1), v_splat(2), v_zero(), v_zero(), v_zero(), m_no_lanes()};
#pragma GCC unroll 3
        for (int axis = 0; axis < (int)base; axis++) {
            narrow_to_face(&range, a[base] - a[axis], b[base] - b[axis], -(axis + 1));
            if (zero_depth && axis == 2) {
                narrow_to_face(&range, a[axis], b[axis], ZERO_DEPTH_FACE);
            } else {
                narrow_to_face(&range, a[base] + a[axis], b[base] + b[axis], axis + 1);
            }
        }
        const vmask finite = v_finite(range.falls);
        const vreal latest =
            v_mul_add(range.exit, v_splat(1 + 16 * REAL_ROUNDOFF), v_splat(REAL_MIN));
        const vmask misses = m_and(finite, m_or(range.beyond, v_gt(range.entry, latest)));
        const vmask keep = m_and_not(v_lt(rows, v_splat((real)(int)block.count)), misses);
        const vpacking packing = m_packing(keep);
        v_store(stage->column[ENTRY_FACE] + count,
                v_pack(packing, v_select(finite, range.entry_face, v_splat(UNKNOWN_FACE))));
        v_store(stage->column[EXIT_FACE] + count, v_pack(packing, range.exit_face));
        count = pack_into_stage(stage, count, &segment, dimensions, rows, keep);
    }
    stage->count = count;
}

SC_INLINE twofold side_of_face(const vreal *point, vreal face, size_t dimensions, vmask flat) {
    const vreal axis = v_abs(face);
    vreal coordinate = v_select(v_eq(axis, v_splat(1)), point[0], point[1]);
    if (dimensions == 4) {
        coordinate = v_select(v_gt(axis, v_splat(2)), point[2], coordinate);
    }
    return exact_sum(v_select(flat, v_zero(), point[dimensions - 1]),
                     v_select(v_lt(face, v_zero()), -coordinate, coordinate));
}

/* Moves the end p towards q, onto the face, and writes it to `point`. */
SC_INLINE vcut cut_end(size_t dimensions, bool zero_depth, vreal face, const vreal *p,
                       const vreal *q, vreal *point) {
    const vmask flat = zero_depth ? v_eq(face, v_splat(ZERO_DEPTH_FACE)) : m_no_lanes();
    const twofold side = side_of_face(p, face, dimensions, flat);
    const twofold far_side = side_of_face(q, face, dimensions, flat);
    const twofold high = exact_difference(side.high, far_side.high);
    const vreal low = high.low + (side.low - far_side.low), fall = high.high + low;
    vcut cut = cut_from_ratio(side, (twofold){fall, low - (fall - high.high)},
                              m_not(v_eq(face, v_splat(NO_FACE))));
    /* The sides have opposite signs, so the two sums of low words put the fall off by 3 u^2. The
     * slack in twofold_interpolate's bound covers that. */

#pragma GCC unroll 4
    for (size_t axis = 0; axis < dimensions; axis++) {
        vmask proved;
        point[axis] = round_between(&cut, true, p[axis], q[axis], &proved);
        cut.sound = m_and(cut.sound, axis == 2 ? m_or(proved, flat) : proved);
    }

    /* One coordinate is as large as the base; the next largest must be smaller. */
    const vreal base = point[dimensions - 1], x = v_abs(point[0]), y = v_abs(point[1]);
    vreal second = v_min(x, y);
    if (dimensions == 4) {
        second = v_max(second, v_min(v_max(x, y), v_select(flat, base, v_abs(point[2]))));
    }
    if (zero_depth) {
        cut.sound = m_and(cut.sound, m_or(flat, v_gt(point[2], v_zero())));
        point[2] = v_select(flat, v_zero(), point[2]);
    }
    cut.sound = m_and(cut.sound, m_and(v_lt(second, base), v_lt(face, v_splat(UNKNOWN_FACE))));
#pragma GCC unroll 4
    for (size_t axis = 0; axis < dimensions; axis++) {
        point[axis] = v_select(cut.made, point[axis], p[axis]);
    }
    return cut;
}

SC_INLINE void clip_volume(const sc_window *window, const sc_block *block, size_t dimensions,
                           bool zero_depth, sc_stage *stage, leftovers *left) {
    screen_volume(block, dimensions, zero_depth, stage);
    SC_KERNEL(exact_fetch_attributes)(window, block, stage);
    pad_stage(stage, SC_X0, 2 * dimensions);
    pad_stage(stage, ENTRY_FACE, 2);
    const bool extras = has_extras(window, block);
    const size_t count = stage->count;
    for (size_t slot = 0; slot < count; slot += LANES) {
        const vsegment given = load_from_stage(stage, slot, dimensions);
        prefetch_later_blocks(block, dimensions, slot);
        vsegment clipped;
        const vcut entry = cut_end(dimensions, zero_depth, v_load(stage->column[ENTRY_FACE] + slot),
                                   given.start, given.end, clipped.start);
        const vcut exit = cut_end(dimensions, zero_depth, v_load(stage->column[EXIT_FACE] + slot),
                                  given.end, given.start, clipped.end);
        leave_undecided(
            left, stage, slot,
            store_cuts(window, block, extras, stage, slot, &clipped, dimensions, entry, exit));
    }
}

void SC_KERNEL(exact_volume)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    leftovers left;
    left.count = 0;
    left.misses = false;
    if (window->shape == SIMDCLIP_PYRAMID) {
        clip_volume(window, block, 3, false, stage, &left);
    } else {
        clip_volume(window, block, 4, window->shape == SIMDCLIP_FRUSTUM_ZERO_TO_ONE, stage, &left);
    }
    SC_KERNEL(exact_finish)(window, block, stage, &left);
}
