/* Clips segments to a rectangle, one in each SIMD lane, if their coordinates lie on a coarse
 * lattice, as pixels do. Products and sums are then exact, so one division gives a correctly
 * rounded result.
 *
 * The method is that of rect_clamping.h: clamp each end, solve the line for each coordinate at the
 * other's clamped value, and clamp again. */
#ifndef SC_KERNELS_ONE_PIECE_RECT_LATTICE_H
#define SC_KERNELS_ONE_PIECE_RECT_LATTICE_H

#include "screen.h"

/* Adding LATTICE_SCALE times the largest coordinate to a number keeps at most 11 of its bits in
 * f32, and 25 in f64, so one that survives that unchanged is short. Between the other two bounds,
 * products neither underflow nor overflow. */
#if SC_BITS == 32
#define LATTICE_SCALE (0x1p13F + 2)
#define LATTICE_LEAST 0x1p-40F
#define LATTICE_MOST 0x1p60F
#else
#define LATTICE_SCALE (0x1p28 + 2)
#define LATTICE_LEAST 0x1p-400
#define LATTICE_MOST 0x1p500
#endif

SC_INLINE vmask on_lattice(vreal value, vreal shift) { return v_eq(value + shift - shift, value); }

/* Pixel data has cuts at zero and touches corners, which no error interval can decide. But if the
 * ends, clamped or not, are small multiples of one power of two, only the division rounds.
 * Axis-parallel segments need no arithmetic. Returns the lanes of either kind, and sets which of
 * them are visible. */
SC_INLINE vmask clip_on_lattice(const vbox *box, const vsegment *given, vsegment *clipped,
                                vmask *visible) {
    const vreal *a = given->start, *b = given->end;
    const vreal factor[] = {b[1] - a[1], a[0] - b[0]}, sum = a[0] * b[1] - a[1] * b[0];
    const vreal size = v_max(v_larger_size(a[0], b[0]), v_larger_size(a[1], b[1]));
    const vreal shift = v_max(size, v_splat(LATTICE_LEAST)) * LATTICE_SCALE;
    const vmask level = m_or(v_eq(factor[0], v_zero()), v_eq(factor[1], v_zero()));
    vmask small = m_all_lanes();
    vreal dividend[2][2], term[2][2];
    vmask moves[2][2];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const size_t end = i / 2, axis = i % 2;
        const vreal own = (end ? b : a)[axis], clamped = clamp_to_box(box, axis, own);
        small = m_and(small, m_and(on_lattice(own, shift), on_lattice(clamped, shift)));
        moves[end][axis] = v_differ(clamped, own);
        term[end][axis] = clamped * factor[axis];
        dividend[end][1 - axis] = sum - term[end][axis];
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const size_t end = i / 2, axis = i % 2;
        const vreal own = (end ? b : a)[axis];
        const vreal value = v_select(level, own, dividend[end][axis] / factor[axis]) + 0;
        (end ? clipped->end : clipped->start)[axis] =
            clamp_to_box(box, axis, v_select(moves[end][1 - axis], value, own));
    }
    /* The clamped ends are opposite corners of a box. The line meets that box if it separates the
     * other two corners. */
    const vreal one = dividend[0][1] - term[1][1], other = dividend[1][1] - term[0][1];
    const vmask parts = m_and(v_le(v_min(one, other), v_zero()), v_ge(v_max(one, other), v_zero()));
    *visible = m_and(boxes_meet(box, given), m_or(level, parts));
    const vmask bounded = v_lt(v_abs(factor[0]) + v_abs(factor[1]) + size, v_splat(LATTICE_MOST));
    return m_and(bounded, m_or(small, level));
}

#endif
