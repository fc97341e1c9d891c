/* Computes cuts, the points where segments cross a boundary, with one segment and boundary in each
 * SIMD lane. A double-word number is the unevaluated sum of two floats, with about twice their
 * precision. The work is done in those, with an error bound, and a lane is "proved" if its whole
 * error interval rounds to one value. Callers redo the others exactly. In error bounds, u is the
 * unit roundoff of `real`, which is float or double. */
#ifndef SC_KERNELS_ONE_PIECE_CUT_LANES_H
#define SC_KERNELS_ONE_PIECE_CUT_LANES_H

#include "double_word_vectors.h"

/* A ratio is trusted only if its numerator and the reciprocal of its denominator are at least
 * SMALLEST_TRUSTED. Then terms as small as u^2 times either, or times their product, do not
 * underflow. */
#if SC_BITS == 32
#define SMALLEST_TRUSTED 0x1p-36F
#else
#define SMALLEST_TRUSTED 0x1p-450
#endif

SC_INLINE double_word choose(vmask choice, double_word yes, double_word no) {
    return (double_word){v_select(choice, yes.high, no.high), v_select(choice, yes.low, no.low)};
}

/* A cut, as the fraction t of the way from one end of its segment to the other. */
typedef struct vcut {
    double_word t;
    vreal error; /* beyond what double_word_quotient adds */
    vmask made;  /* the lanes whose end is replaced */
    vmask sound; /* the lanes where, so far, the cut is proved right */
} vcut;

SC_INLINE vcut cut_from_ratio(double_word numerator, double_word denominator, vmask made) {
    const vreal reciprocal = 1 / denominator.high;
    const double_word t = double_word_quotient(numerator, denominator, reciprocal);
    const vreal least = v_min(v_abs(numerator.high), v_abs(reciprocal));
    return (vcut){t, v_zero(), made, v_ge(least, v_splat(SMALLEST_TRUSTED))};
}

/* Rounds from + t * span. By Ziv's test, a lane is `proved` if both ends of its error interval
 * round alike. REAL_MIN covers underflow in the product. A coordinate that does not move is exact,
 * even at zero. */
SC_INLINE vreal round_along(const vcut *cut, bool exact_ratio, vreal from, double_word span,
                            vmask *proved) {
    const vreal floor = v_splat(REAL_MIN);
    vreal error = exact_ratio ? floor : v_mul_add(cut->error, v_abs(span.high), floor);
    const double_word value = double_word_interpolate(from, span, cut->t, &error);
    error = v_where(v_differ(span.high, v_zero()), error);
    const vreal above = value.high + (value.low + error);
    /* Not a direct comparison, which two infinities would pass. */
    *proved = v_eq(above - (value.high + (value.low - error)), v_zero());
    return above;
}

SC_INLINE vmask cut_is_decided(const vcut *cut) { return m_or(m_not(cut->made), cut->sound); }

/* Interpolates any other coordinate, such as an attribute. */
SC_INLINE vreal round_at_cut(vcut *cut, vreal from, vreal to) {
    vmask proved;
    const vreal value = round_along(cut, false, from, exact_difference(to, from), &proved);
    cut->sound = m_and(cut->sound, proved);
    return value;
}

/* Rounds t itself, as round_at_cut from 0 to 1 would. The quotient is off by 22 u^2, and the ends
 * of the interval by 4 u^2 more. */
SC_INLINE vreal round_ratio(vcut *cut) {
    const vreal error = v_mul_add(v_abs(cut->t.high), v_splat(30 * REAL_ROUNDOFF * REAL_ROUNDOFF),
                                  cut->error + REAL_MIN);
    const vreal above = cut->t.high + (cut->t.low + error);
    cut->sound = m_and(cut->sound, v_eq(above - (cut->t.high + (cut->t.low - error)), v_zero()));
    return above;
}

/* from + t * span in ordinary precision, where t is a quotient of two differences and the span is
 * one difference. That mostly passes Ziv's test if the span is tiny beside `from`, as along the
 * time axis of a plot. With the product and the ends of the interval there are six roundings, and
 * the bound allows 8u. REAL_MIN covers underflow in the product, but t itself must not be
 * subnormal. */
SC_INLINE vreal round_short_move(vreal t, vreal from, vreal span, vmask *proved) {
    const vreal move = t * span;
    const vreal error = v_mul_add(v_abs(move), v_splat(8 * REAL_ROUNDOFF), v_splat(REAL_MIN));
    const vreal above = from + (move + error);
    *proved = m_and(v_eq(above - (from + (move - error)), v_zero()), v_ge(t, v_splat(REAL_MIN)));
    return above;
}

/* Cuts at an axis-parallel line: where the coordinate that starts at `across` reaches `level`. Sets
 * `result` to the other coordinate there, which starts at `along`. */
SC_INLINE vcut cut_at_level(vreal level, vreal across, double_word across_step, vreal along,
                            double_word along_step, vmask made, vreal *result) {
    vcut cut = cut_from_ratio(exact_difference(level, across), across_step, made);
    vmask proved;
    *result = round_along(&cut, true, along, along_step, &proved);
    cut.sound = m_and(cut.sound, proved);
    return cut;
}

/* The line p + t * step meets the line from u to v at t = side / fall. `side` is a cross product
 * that is positive if p is left of that line, and `fall` is how much it falls over one step. */
typedef struct edge_ratio {
    double_word side, fall;
    vreal side_error, fall_error;
} edge_ratio;

SC_INLINE edge_ratio ratio_to_edge(const vreal *u, const vreal *v, const vreal *p,
                                   const double_word *step) {
    const double_word along_x = exact_difference(v[0], u[0]),
                      along_y = exact_difference(v[1], u[1]);
    edge_ratio ratio;
    ratio.side = double_word_cross(along_x, along_y, exact_difference(p[0], u[0]),
                                   exact_difference(p[1], u[1]), &ratio.side_error);
    ratio.fall = double_word_cross(step[0], step[1], along_x, along_y, &ratio.fall_error);
    ratio.side_error += REAL_MIN;
    ratio.fall_error += REAL_MIN;
    return ratio;
}

/* The fall must be known to 1 part in 16. Dividing by it then enlarges the error by under 1/8. */
SC_INLINE vcut cut_from_edge_ratio(const edge_ratio *ratio, vmask made) {
    vcut cut = cut_from_ratio(ratio->side, ratio->fall, made);
    cut.sound = m_and(cut.sound, v_lt(16 * ratio->fall_error, v_abs(ratio->fall.high)));
    cut.error = v_mul_add(v_abs(cut.t.high), ratio->fall_error, ratio->side_error) *
                (v_abs(1 / ratio->fall.high) * (real)1.125);
    return cut;
}

/* Computes the cut's x and y. An axis-parallel edge gives one of them directly, which matters
 * because an error interval around zero never passes Ziv's test. */
SC_INLINE void round_onto_edge(vcut *cut, const vreal *u, const vreal *v, const vreal *p,
                               const double_word *step, vreal *point) {
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        vmask proved;
        const vreal value = round_along(cut, false, p[axis], step[axis], &proved);
        const vmask level = v_eq(u[axis], v[axis]);
        cut->sound = m_and(cut->sound, m_or(level, proved));
        point[axis] = v_select(level, u[axis] + 0, value);
    }
}

#endif
