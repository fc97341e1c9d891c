/* The exact clip against the pyramid or a frustum, whose last coordinate, the base, bounds the
 * rest.
 *
 * The screen guesses the face that cuts each end. Rounding never changes order, so a rounded cut
 * strictly inside every other face proves the guess, and proves the segment visible. */
#include "blocks.h"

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

/* Which axis a face bounds: `up_to[k]` holds the lanes where it is k or an earlier one. */
typedef struct vface {
    vmask up_to[2], flat;
    vreal sign;
} vface;

SC_INLINE vface decode_face(vreal face, bool zero_depth) {
    return (vface){{v_le(v_abs(face), v_splat(1)), v_le(v_abs(face), v_splat(2))},
                   zero_depth ? v_eq(face, v_splat(ZERO_DEPTH_FACE)) : m_no_lanes(),
                   v_select(v_lt(face, v_zero()), v_splat(-1), v_splat(1))};
}

SC_INLINE twofold side_of_face(const vreal *point, const vface *face, size_t dimensions) {
    const vreal later = dimensions == 4 ? v_select(face->up_to[1], point[1], point[2]) : point[1];
    return exact_sum(v_select(face->flat, v_zero(), point[dimensions - 1]),
                     v_select(face->up_to[0], point[0], later) * face->sign);
}

/* Moves the end p towards q, onto the face, and writes it to `point`. The span is from the start
 * to the end. The face's own coordinate is as large as the base, so only the others are cut. */
SC_INLINE vcut cut_end(size_t dimensions, bool zero_depth, bool is_end, vreal code, const vreal *p,
                       const vreal *q, const twofold *span, vreal *point) {
    const size_t last = dimensions - 1;
    const vface face = decode_face(code, zero_depth);
    const twofold side = side_of_face(p, &face, dimensions);
    const twofold far_side = side_of_face(q, &face, dimensions);
    const twofold first = is_end ? far_side : side, second = is_end ? side : far_side;
    const twofold high = exact_difference(first.high, second.high);
    const vreal low = high.low + (first.low - second.low), fall = high.high + low;
    vcut cut = cut_from_ratio(side, (twofold){fall, low - (fall - high.high)},
                              v_differ(code, v_splat(NO_FACE)));
    /* The sides have opposite signs, so the two sums of low words put the fall off by 3 u^2. The
     * slack in twofold_interpolate's bound covers that. */

    vmask proved;
    const vreal base = round_along(&cut, true, p[last], span[last], &proved);
    cut.sound = m_and(m_and(cut.sound, proved), v_lt(code, v_splat(UNKNOWN_FACE)));
    /* The face's coordinate, until it has found its axis; then the one that it displaced. */
    vreal rest = v_select(face.flat, v_zero(), -face.sign * base);
#pragma GCC unroll 2
    for (size_t k = 0; k + 1 < last; k++) {
        const vmask shifted = face.up_to[k];
        const vreal value = round_along(&cut, true, v_select(shifted, p[k + 1], p[k]),
                                        choose(shifted, span[k + 1], span[k]), &proved);
        cut.sound = m_and(m_and(cut.sound, proved), v_lt(v_abs(value), base));
        point[k] = v_select(cut.made, v_select(shifted, rest, value), p[k]);
        rest = v_select(shifted, value, rest);
    }
    if (zero_depth) {
        cut.sound = m_and(cut.sound, m_or(face.flat, v_gt(rest, v_zero())));
    }
    point[last - 1] = v_select(cut.made, rest, p[last - 1]);
    point[last] = v_select(cut.made, base, p[last]);
    if (is_end) {
        cut.t = twofold_negated(cut.t);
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
        twofold span[4];
#pragma GCC unroll 4
        for (size_t axis = 0; axis < dimensions; axis++) {
            span[axis] = exact_difference(given.end[axis], given.start[axis]);
        }
        const vcut entry =
            cut_end(dimensions, zero_depth, false, v_load(stage->column[ENTRY_FACE] + slot),
                    given.start, given.end, span, clipped.start);
        const vcut exit =
            cut_end(dimensions, zero_depth, true, v_load(stage->column[EXIT_FACE] + slot),
                    given.end, given.start, span, clipped.end);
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
