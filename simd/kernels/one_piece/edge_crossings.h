/* Computes where a line crosses a polygon's edge, with one pair in each SIMD lane, if only x and y
 * are wanted. A double-word number is the unevaluated sum of two floats, with about twice their
 * precision.
 *
 * Ordinary precision gives a first point on the edge, near the crossing. That point, and its side
 * of the line, are then found in double words, and one step of Newton's method goes the rest of the
 * way. This takes half the operations of a double-word quotient, but does not give the parameter t
 * along the line. In error bounds, u is the unit roundoff, not the edge's first vertex. */
#ifndef SC_KERNELS_ONE_PIECE_EDGE_CROSSINGS_H
#define SC_KERNELS_ONE_PIECE_EDGE_CROSSINGS_H

#include "double_word_vectors.h"

/* An edge from u to v, and a line from p along a step. */
typedef struct edge_meeting {
    const vreal *u, *v, *p;
    const double_word *step;
    vreal along[2], to_edge[2]; /* v - u and u - p */
    vreal turn;                 /* the cross product step x along, off by at most 4u of turn_size */
    vreal turn_size;
} edge_meeting;

SC_INLINE edge_meeting meet_edge(const vreal *u, const vreal *v, const vreal *p,
                                 const double_word *step) {
    const vreal dx = step[0].high, dy = step[1].high, ex = v[0] - u[0], ey = v[1] - u[1];
    const vreal size =
        v_mul_add(v_abs(dx), v_abs(ey), v_mul_add(v_abs(dy), v_abs(ex), v_splat(SIZE_FLOOR)));
    return (edge_meeting){
        u, v, p, step, {ex, ey}, {u[0] - p[0], u[1] - p[1]}, v_mul_add(dx, ey, -(dy * ex)), size};
}

/* Sets the lanes where the line's start, and its end, are on the edge's right, and returns those
 * where both are sure. The start's side is off by 4u of its products. The end's adds the turn's
 * error, and one more rounding: 5u of all the products, where 6u is allowed. */
SC_INLINE vmask find_ends_on_right(const edge_meeting *m, vmask *on_right) {
    const vreal one = m->along[1] * m->to_edge[0], other = m->along[0] * m->to_edge[1];
    const vreal start = one - other, end = start - m->turn;
    const vreal error = (v_abs(one) + v_abs(other) + m->turn_size) * (6 * REAL_ROUNDOFF);
    on_right[0] = v_lt(start, v_zero());
    on_right[1] = v_lt(end, v_zero());
    return m_and(v_gt(v_abs(start), error), v_gt(v_abs(end), error));
}

/* rest * from + t * to, where rest = 1 - t, for a `size` M that is no less than |from| or |to|. A
 * bias of 2.25 M is added first. The sums stay within M of it and above M, so their differences are
 * exact. Each low word is at most 4.25u M, and both they and their sum are rounded: that is off by
 * 17 u^2 M, and |low| <= 8.5u M. */
SC_INLINE double_word point_between(vreal from, vreal to, vreal size, vreal rest, vreal t) {
    const vreal bias = size * (real)2.25;
    const double_word half = add_small_product(bias, rest, from),
                      whole = add_small_product(half.high, t, to);
    return (double_word){whole.high - bias, half.low + whole.low};
}

/* Sets the point, and returns the lanes where it is proved to be rounded right.
 *
 * In the bounds, u is the unit roundoff. Let W be the way from p to the first point, g = step x W
 * that point's side value, and T the sum over both axes of |W| + 8.5 M, each times the step on the
 * other axis. In units of u^2 T, g is off by 2 for the point, 1 for the low word of W, 1 for the
 * products of two low words, and 14 for summing the low terms, which are at most 3u T. The high
 * terms, rounded up to twice, and the last sum add 3u |g| + 6 u^2 T.
 *
 * The move d = -g / turn divides by a number that is off by 4u K of itself, where K, at least 1, is
 * the turn's size over the turn. While that is under 1/16, d is off by
 * 16/15 (24 u^2 T / |turn| + 3u |d| + 4u K |d|) + 2u |d|. Each coordinate moves by d times the
 * edge, and is rounded four times on the way, with the ends of its interval: 4u |d| more. That is
 * 25.6 u^2 T / |turn| + 13.5u K |d| along the edge, where 27 and 15 are allowed. The first point's
 * own 17 u^2 M, and two roundings of its low word, make 34 u^2 M, where 36 are allowed.
 *
 * SIZE_FLOOR covers underflow. As T is at least 4.25 |turn|, it overflows before the turn's
 * reciprocal underflows. */
SC_INLINE vmask cross_edge(const edge_meeting *m, vreal *point) {
    const double_word dx = m->step[0], dy = m->step[1];
    const vreal reciprocal = 1 / m->turn, one = v_splat(1);
    const vreal guess = v_mul_add(dy.high, m->to_edge[0], -(dx.high * m->to_edge[1])) * reciprocal;
    const vreal rest = one - v_clamp(guess, v_zero(), one),
                t = one - rest; /* they add up exactly */
    vreal size[2], reach[2];
    double_word first[2], way[2];
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        size[axis] = v_larger_size(m->u[axis], m->v[axis]) + SIZE_FLOOR;
        first[axis] = point_between(m->u[axis], m->v[axis], size[axis], rest, t);
        way[axis] = exact_difference(first[axis].high, m->p[axis]);
        way[axis].low += first[axis].low;
        reach[axis] = v_mul_add(size[axis], v_splat((real)8.5), v_abs(way[axis].high));
    }
    const vreal right = dx.high * way[1].high;
    vreal low = -product_error(dx.high, way[1].high, right);
    low = v_mul_add(dy.low, way[0].high, v_mul_add(-dx.low, way[1].high, low));
    low = v_mul_add(dy.high, way[0].low, v_mul_add(-dx.high, way[1].low, low));
    const vreal move = (product_less(dy.high, way[0].high, right) + low) * reciprocal;

    const vreal terms = v_mul_add(v_abs(dx.high), reach[1],
                                  v_mul_add(v_abs(dy.high), reach[0], v_splat(SIZE_FLOOR)));
    const vreal turn_doubt = m->turn_size * (15 * REAL_ROUNDOFF) * v_abs(reciprocal);
    const vreal move_error = v_mul_add(
        turn_doubt, v_abs(move), terms * (27 * REAL_ROUNDOFF * REAL_ROUNDOFF) * v_abs(reciprocal));
    vmask proved = v_lt(turn_doubt, v_splat((real)0.2));
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        const vreal shift = v_mul_add(move, m->along[axis], first[axis].low);
        const vreal error = v_mul_add(move_error, v_abs(m->along[axis]),
                                      size[axis] * (36 * REAL_ROUNDOFF * REAL_ROUNDOFF));
        const vreal above = first[axis].high + (shift + error);
        /* An axis-parallel edge or line gives one coordinate directly, which matters because an
         * error interval around zero never proves a rounding. */
        const vmask level = v_eq(m->step[axis].high, v_zero());
        const vmask known = m_or(level, v_eq(m->along[axis], v_zero()));
        proved = m_and(proved,
                       m_or(known, v_eq(above - (first[axis].high + (shift - error)), v_zero())));
        point[axis] = v_select(known, v_select(level, m->p[axis], m->u[axis]) + 0, above);
    }
    return proved;
}

#endif
