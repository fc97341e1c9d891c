/* Clips segments to a rectangle, one in each SIMD lane, without choosing which edge to cut at. It
 * works in double words (sums of two floats) with an error bound, and reports the lanes whose
 * rounding it cannot prove. In error bounds, u is the unit roundoff of `real`, which is float or
 * double.
 *
 * Clamp an end to the rectangle. Solve the line for y at the clamped x, and for x at the clamped y,
 * and clamp those two values as well. Together they are the cut, because the value solved on the
 * edge that is not crossed lies beyond the crossed edge, and is clamped onto it. Rounding is
 * monotonic, so rounding before that clamp changes nothing.
 *
 * Both ends of a segment that misses land on one point, so two different ends prove it visible.
 * Where a clamped value does not lie between the ends no error bound holds, but then both ends
 * share that value, and give the same bits. */
#ifndef SC_KERNELS_ONE_PIECE_RECT_CLAMPING_H
#define SC_KERNELS_ONE_PIECE_RECT_CLAMPING_H

#include "double_word_vectors.h"
#include "screen.h"

/* The line factor[0] x + factor[1] y = (biased - bias) + rest, with rest between two bounds.
 *
 * Let S be the sum over both axes of |factor| times the larger |coordinate| of the ends. Every sum
 * of terms is within S of the bias, which is 2.125 S. Sums that are subtracted differ by at most S
 * and both exceed it, so their difference is exact (Sterbenz), and one more product finds what
 * rounding lost: a double-word sum in three steps. */
typedef struct double_word_line {
    double_word factor[2];
    vreal reciprocal[2];
    vreal bias, biased, most_rest, least_rest;
} double_word_line;

/* Each low word is rounded by u times its size, which in units of u S is at most:
 *   here          3.2, 3.2 (the two products), 6.4, 7.4, 7.4 (their sums), 7.4 (a bound)     35
 *   in solve_for  3.2 (the product), 4.2, 2 (the remainder), 6.2, 7.2, 14.6 (their sums)     37.4
 * The last of them is scaled by a reciprocal that is off by 2u, for 29.2 more: 102 u^2 S in all.
 * Without FMA each product is rounded as well, and the three exact ones are 1 larger: 152. */
#define LINE_ERROR ((V_HAS_FMA ? 104 : 160) * REAL_ROUNDOFF * REAL_ROUNDOFF)

SC_INLINE double_word_line line_through(const vreal *a, const vreal *b) {
    const double_word p = exact_difference(b[1], a[1]), q = exact_difference(a[0], b[0]);
    /* The factor 8 overflows before a reciprocal underflows. Overflow anywhere ends in NaN. */
    const vreal least = v_splat(SIZE_FLOOR);
    const vreal x_size = v_mul_add(v_larger_size(a[0], b[0]), v_splat(8), least);
    const vreal y_size = v_mul_add(v_larger_size(a[1], b[1]), v_splat(8), least);
    const vreal size = v_mul_add(x_size, v_abs(p.high), v_mul_add(y_size, v_abs(q.high), least));
    const vreal bias = size * (real)(2.125 / 8);

    const double_word half = add_small_product(bias, a[0], p.high);
    const double_word whole = add_small_product(half.high, a[1], q.high);
    const vreal rest = v_mul_add(a[0], p.low, v_mul_add(a[1], q.low, half.low + whole.low));
    return (double_word_line){{p, q},
                              {1 / p.high, 1 / q.high},
                              bias,
                              whole.high,
                              v_mul_add(size, v_splat(LINE_ERROR / 8), rest),
                              v_mul_add(-size, v_splat(LINE_ERROR / 8), rest)};
}

/* The line's coordinate on `axis` where the other one is `level`.
 * Ziv's test: it is rounded right unless the two ends of its error interval differ. */
SC_INLINE vreal solve_for(const double_word_line *line, size_t axis, vreal level,
                          vreal *other_bound) {
    const double_word known = line->factor[1 - axis], divisor = line->factor[axis];
    const vreal reciprocal = line->reciprocal[axis];
    const double_word biased = add_small_product(line->biased, -level, known.high);
    const vreal dividend = biased.high - line->bias, quotient = dividend * reciprocal;
    const vreal rest = v_mul_add(-quotient, divisor.low,
                                 v_mul_add(-level, known.low, biased.low) -
                                     product_less(quotient, divisor.high, dividend));
    *other_bound = v_mul_add(rest + line->least_rest, reciprocal, quotient);
    return v_mul_add(rest + line->most_rest, reciprocal, quotient);
}

/* Computes one coordinate of a clipped end, and adds the unproved lanes to `doubtful`. */
SC_INLINE vreal clip_coordinate(const vbox *box, const double_word_line *line, size_t axis,
                                const vreal *end, vmask *doubtful) {
    const vreal level = clamp_to_box(box, 1 - axis, end[1 - axis]);
    const vmask moves = v_differ(level, end[1 - axis]);
    vreal other_bound;
    const vreal value = solve_for(line, axis, level, &other_bound);
    *doubtful = m_or(*doubtful, m_and(moves, v_differ(value, other_bound)));
    return clamp_to_box(box, axis, v_select(moves, value, end[axis]));
}

/* Returns the lanes left in doubt. The others are visible. */
SC_INLINE vmask clip_by_clamping(const vbox *box, const vsegment *given, vsegment *clipped) {
    const double_word_line line = line_through(given->start, given->end);
    vmask doubtful = m_no_lanes();
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        clipped->start[axis] = clip_coordinate(box, &line, axis, given->start, &doubtful);
        clipped->end[axis] = clip_coordinate(box, &line, axis, given->end, &doubtful);
    }
    return m_or(doubtful, m_and(v_eq(clipped->start[0], clipped->end[0]),
                                v_eq(clipped->start[1], clipped->end[1])));
}

#endif
