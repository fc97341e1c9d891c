/* Cuts a vector of segments, each at one boundary, in twofold precision. */
#ifndef SC_KERNELS_ONE_PIECE_CUT_LANES_H
#define SC_KERNELS_ONE_PIECE_CUT_LANES_H

#include "twofold_vectors.h"

/* A ratio is trusted only if its numerator and the reciprocal of its denominator are at least
 * SMALLEST_TRUSTED: words at u^2 of them, and of their product, then do not underflow. */
#if SC_BITS == 32
#define SMALLEST_TRUSTED 0x1p-36F
#else
#define SMALLEST_TRUSTED 0x1p-450
#endif

SC_INLINE twofold choose(vmask choice, twofold yes, twofold no) {
    return (twofold){v_select(choice, yes.high, no.high), v_select(choice, yes.low, no.low)};
}

/* How far a cut is from one end of its segment, as a share of the way to the other. */
typedef struct vcut {
    twofold t;
    vreal error; /* beyond what twofold_quotient adds */
    vmask made;  /* the lanes whose end is replaced */
    vmask sound; /* the lanes where, so far, the cut is proved right */
} vcut;

SC_INLINE vcut cut_from_ratio(twofold numerator, twofold denominator, vmask made) {
    const vreal reciprocal = 1 / denominator.high;
    const twofold t = twofold_quotient(numerator, denominator, reciprocal);
    const vreal least = v_min(v_abs(numerator.high), v_abs(reciprocal));
    return (vcut){t, v_zero(), made, v_ge(least, v_splat(SMALLEST_TRUSTED))};
}

/* Ziv's test: a lane is `proved` if both ends of its error interval round alike. REAL_MIN covers
 * underflow in the product. A coordinate that does not move is exact, even at zero. */
SC_INLINE vreal round_along(const vcut *cut, bool exact_ratio, vreal from, twofold span,
                            vmask *proved) {
    const vreal floor = v_splat(REAL_MIN);
    vreal error = exact_ratio ? floor : v_mul_add(cut->error, v_abs(span.high), floor);
    const twofold value = twofold_interpolate(from, span, cut->t, &error);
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

/* round_at_cut from 0 to 1. The quotient is off by 22 u^2, and the ends of the interval by 4 more.
 */
SC_INLINE vreal round_ratio(vcut *cut) {
    const vreal error = v_mul_add(v_abs(cut->t.high), v_splat(30 * REAL_ROUNDOFF * REAL_ROUNDOFF),
                                  cut->error + REAL_MIN);
    const vreal above = cut->t.high + (cut->t.low + error);
    cut->sound = m_and(cut->sound, v_eq(above - (cut->t.high + (cut->t.low - error)), v_zero()));
    return above;
}

/* from + t * span in working precision, for t as one division of two differences and the span as
 * another. That mostly passes Ziv's test where the span is tiny beside `from`, as along the time
 * axis of a plot. With the product and the ends of the interval that makes six roundings, where
 * 8u is allowed. REAL_MIN covers underflow in the product, but t itself must be normal. */
SC_INLINE vreal round_short_move(vreal t, vreal from, vreal span, vmask *proved) {
    const vreal move = t * span;
    const vreal error = v_mul_add(v_abs(move), v_splat(8 * REAL_ROUNDOFF), v_splat(REAL_MIN));
    const vreal above = from + (move + error);
    *proved = m_and(v_eq(above - (from + (move - error)), v_zero()), v_ge(t, v_splat(REAL_MIN)));
    return above;
}

/* Where the coordinate that starts at `across` reaches the level; sets the other coordinate there.
 */
SC_INLINE vcut cut_at_level(vreal level, vreal across, twofold across_step, vreal along,
                            twofold along_step, vmask made, vreal *result) {
    vcut cut = cut_from_ratio(exact_difference(level, across), across_step, made);
    vmask proved;
    *result = round_along(&cut, true, along, along_step, &proved);
    cut.sound = m_and(cut.sound, proved);
    return cut;
}

/* The way from p along a step to the line from u to v is side / fall. The side is positive if p is
 * on that line's left. */
typedef struct edge_ratio {
    twofold side, fall;
    vreal side_error, fall_error;
} edge_ratio;

SC_INLINE edge_ratio ratio_to_edge(const vreal *u, const vreal *v, const vreal *p,
                                   const twofold *step) {
    const twofold along_x = exact_difference(v[0], u[0]), along_y = exact_difference(v[1], u[1]);
    edge_ratio ratio;
    ratio.side = twofold_cross(along_x, along_y, exact_difference(p[0], u[0]),
                               exact_difference(p[1], u[1]), &ratio.side_error);
    ratio.fall = twofold_cross(step[0], step[1], along_x, along_y, &ratio.fall_error);
    ratio.side_error += REAL_MIN;
    ratio.fall_error += REAL_MIN;
    return ratio;
}

/* With the fall known to 1 part in 16, dividing by it costs under 1/8 more. */
SC_INLINE vcut cut_from_edge_ratio(const edge_ratio *ratio, vmask made) {
    vcut cut = cut_from_ratio(ratio->side, ratio->fall, made);
    cut.sound = m_and(cut.sound, v_lt(16 * ratio->fall_error, v_abs(ratio->fall.high)));
    cut.error = v_mul_add(v_abs(cut.t.high), ratio->fall_error, ratio->side_error) *
                (v_abs(1 / ratio->fall.high) * (real)1.125);
    return cut;
}

/* An edge along an axis gives its own coordinate, which may be a zero that no interval proves. */
SC_INLINE void round_onto_edge(vcut *cut, const vreal *u, const vreal *v, const vreal *p,
                               const twofold *step, vreal *point) {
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
