/* Compares and computes cuts: the points where a segment crosses a boundary. Comparisons are exact,
 * and each coordinate is the exact value rounded once. Both try cheap arithmetic first, and end in
 * multiple precision only if that cannot prove the answer.
 *
 * A double-word number is the unevaluated sum of two floats, with about twice their precision. In
 * error bounds, u is 2^-53. */
#include "cut.h"

#include "core/compiler.h"

typedef double word;
#define WORD_ROUNDOFF 0x1p-53
#define WORD_SPLITTER (0x1p27 + 1)
#ifdef FP_FAST_FMA
#define WORD_HAS_FMA 1
#else
#define WORD_HAS_FMA 0
#endif
static inline word word_splat(double a) { return a; }
static inline word word_abs(word a) { return fabs(a); }
static inline word word_mul_add(word a, word b, word c) {
    return WORD_HAS_FMA ? fma(a, b, c) : a * b + c;
}
#include "double_word.h"

/* Throughout, a cut is at t = side / fall along the segment. `side` is the start's side value (see
 * boundary.h), and `fall` is how much that value falls from the start to the end. */

void sc_cut_estimate(const sc_segment *segment, sc_cut *cut) {
    const sc_boundary *boundary = &cut->boundary;
    const double *a = segment->start, *b = segment->end;
    double side, side_error, fall, fall_error;
    if (boundary->kind == SC_EDGE) {
        side = sc_cross_estimate(boundary->u, boundary->v, boundary->u, a, &side_error);
        fall = sc_cross_estimate(boundary->u, boundary->v, b, a, &fall_error);
    } else {
        side = sc_side_base(boundary, a) + boundary->sign * a[boundary->axis];
        const double end_side = sc_side_base(boundary, b) + boundary->sign * b[boundary->axis];
        fall = side - end_side;
        side_error = fall_error = (fabs(side) + fabs(end_side)) * 0x1p-50 + 0x1p-1000;
    }
    cut->t = side / fall;
    /* If the test below passes, the true fall is at least half of this one. The errors are twice
     * what they need to be, which covers the roundings here. */
    const double spread = side_error / fabs(fall) + fabs(cut->t) * (fall_error / fabs(fall));
    cut->error = 2 * fall_error < fabs(fall) ? 2 * spread + 0x1p-1000 : NAN;
}

typedef struct small_ratio {
    double side, fall;
} small_ratio;

static small_ratio ratio_if_exact(const sc_segment *segment, const sc_boundary *boundary) {
    const double side = sc_side_if_exact(boundary, segment->start);
    return (small_ratio){side, sc_sum_if_exact(side, -sc_side_if_exact(boundary, segment->end))};
}

static void find_big_ratio(const sc_segment *segment, const sc_boundary *boundary, sc_big *side,
                           sc_big *fall) {
    SC_BIG(end_side, 2);
    sc_side_big(side, boundary, segment->start);
    sc_side_big(&end_side, boundary, segment->end);
    sc_big_subtract(fall, side, &end_side);
}

SC_NO_INLINE int compare_big(const sc_segment *segment, const sc_cut *a, const sc_cut *b) {
    SC_BIG(a_side, 2);
    SC_BIG(a_fall, 2);
    SC_BIG(b_side, 2);
    SC_BIG(b_fall, 2);
    SC_BIG(left, 4);
    SC_BIG(right, 4);
    find_big_ratio(segment, &a->boundary, &a_side, &a_fall);
    find_big_ratio(segment, &b->boundary, &b_side, &b_fall);
    sc_big_multiply(&left, &a_side, &b_fall);
    sc_big_multiply(&right, &b_side, &a_fall);
    return sc_big_compare(&left, &right) * a_fall.sign * b_fall.sign;
}

int sc_cut_compare(const sc_segment *segment, const sc_cut *a, const sc_cut *b) {
    if (fabs(a->t - b->t) > a->error + b->error) {
        return sc_sign(a->t - b->t);
    }
    const small_ratio first = ratio_if_exact(segment, &a->boundary);
    const small_ratio second = ratio_if_exact(segment, &b->boundary);
    const double difference =
        sc_product_if_exact(first.side, second.fall) - sc_product_if_exact(second.side, first.fall);
    return isnan(difference) ? compare_big(segment, a, b)
                             : sc_sign(difference) * sc_sign(first.fall) * sc_sign(second.fall);
}

/* Whether the value has few enough significant bits for sc_product_if_exact. */
static bool is_short(double value) { return !isnan(sc_product_if_exact(value, 1)); }

/* There are three ways to interpolate a coordinate, cheapest first: doubles that are checked to be
 * exact, double words, and multiple precision. The first two give NaN if they cannot prove the
 * result. */

static double interpolate_small(small_ratio t, double from, double to, simdclip_type type) {
    const double numerator = sc_sum_if_exact(
        sc_product_if_exact(from, t.fall), sc_product_if_exact(t.side, sc_sum_if_exact(to, -from)));
    const double quotient = numerator / t.fall;
    if (type != SIMDCLIP_F32) {
        return quotient + 0.0;
    }
    /* Rounding twice is safe if the first was exact, or nowhere near a tie of the second. */
    const bool safe = sc_product_if_exact(quotient, t.fall) == numerator ||
                      (float)(quotient * (1 - 0x1p-51)) == (float)(quotient * (1 + 0x1p-51));
    return safe ? (float)quotient + 0.0 : NAN;
}

typedef struct precise_ratio {
    double_word t;
    double error; /* beyond what double_word_quotient adds */
} precise_ratio;

static bool ordinary(double value) { return fabs(value) >= 0x1p-400 && fabs(value) <= 0x1p400; }

static precise_ratio find_precise_ratio(const sc_segment *segment, const sc_boundary *boundary) {
    const double *a = segment->start, *b = segment->end, *u = boundary->u, *v = boundary->v;
    const size_t axis = boundary->axis;
    double_word side, fall;
    double side_error = 0, fall_error = 0;
    if (boundary->kind == SC_LEVEL) {
        side = exact_difference(a[axis], boundary->level);
        fall = exact_difference(a[axis], b[axis]);
    } else if (boundary->kind == SC_FACE) {
        side = exact_sum(a[boundary->base], boundary->sign * a[axis]);
        const double_word end_side = exact_sum(b[boundary->base], boundary->sign * b[axis]);
        const double_word high = exact_difference(side.high, end_side.high);
        fall = exact_sum(high.high, high.low + (side.low - end_side.low));
        fall_error = (fabs(side.high) + fabs(end_side.high)) * 0x1p-104; /* the low sums: 3 u^2 */
    } else {
        const double_word x = exact_difference(v[0], u[0]), y = exact_difference(v[1], u[1]);
        side = double_word_cross(x, y, exact_difference(a[0], u[0]), exact_difference(a[1], u[1]),
                                 &side_error);
        fall = double_word_cross(x, y, exact_difference(a[0], b[0]), exact_difference(a[1], b[1]),
                                 &fall_error);
    }
    const double reciprocal = 1 / fall.high;
    const double_word t = double_word_quotient(side, fall, reciprocal);
    /* At ordinary sizes, what underflow loses is far below the bounds' slack. */
    const bool sound =
        ordinary(side.high) && ordinary(fall.high) && 4 * fall_error < fabs(fall.high);
    return (precise_ratio){
        t, sound ? 2 * (side_error + fabs(t.high) * fall_error) * fabs(reciprocal) : NAN};
}

/* Ziv's test: if both ends of the error interval round alike, so does the true value. */
static double interpolate_precise(precise_ratio t, double from, double to, simdclip_type type) {
    const double_word span = exact_difference(to, from);
    double error = t.error * fabs(span.high) + 0x1p-1000;
    const double_word value = double_word_interpolate(from, span, t.t, &error);
    if (type == SIMDCLIP_F32) {
        const double centre = value.high + value.low, reach = 2 * error + fabs(centre) * 0x1p-51;
        return (float)(centre - reach) == (float)(centre + reach) ? (float)centre + 0.0 : NAN;
    }
    const double above = value.high + (value.low + error), below = value.high + (value.low - error);
    return above - below == 0 ? above : NAN; /* two infinities must not pass */
}

SC_NO_INLINE double interpolate_big(const sc_segment *segment, const sc_boundary *boundary,
                                    double from, double to) {
    SC_BIG(side, 2);
    SC_BIG(fall, 2);
    SC_BIG(factor, 1);
    SC_BIG(base, 3);
    SC_BIG(step, 3);
    SC_BIG(numerator, 3);
    find_big_ratio(segment, boundary, &side, &fall);
    sc_big_set(&factor, from);
    sc_big_multiply(&base, &factor, &fall);
    sc_big_difference(&factor, to, from);
    sc_big_multiply(&step, &factor, &side);
    sc_big_add(&numerator, &base, &step);
    return sc_big_divide(&numerator, &fall, segment->type);
}

/* For an attribute that is infinite or NaN at either end. A cut at an end takes that end's value,
 * and any other cut takes their sum. */
static double interpolate_unbounded(const sc_segment *segment, const sc_boundary *boundary,
                                    double from, double to) {
    const double value = sc_side_sign(boundary, segment->start) == 0 ? from
                         : sc_side_sign(boundary, segment->end) == 0 ? to
                                                                     : from + to;
    return isnan(value) ? NAN : value + 0.0;
}

const double *sc_cut_point(const sc_segment *segment, const sc_cut *cut, double *point) {
    const sc_boundary *boundary = &cut->boundary;
    const small_ratio small = ratio_if_exact(segment, boundary);
    precise_ratio precise = {{0, 0}, -1};
    for (size_t axis = 0; axis < segment->dimensions; axis++) {
        const double from = segment->start[axis], to = segment->end[axis];
        if (boundary->kind == SC_LEVEL && axis == boundary->axis) {
            point[axis] = boundary->level + 0.0;
        } else if (boundary->kind == SC_EDGE && axis < 2 &&
                   boundary->u[axis] == boundary->v[axis]) {
            point[axis] = boundary->u[axis] + 0.0;
        } else if (from == to) {
            point[axis] = from + 0.0;
        } else if (!isfinite(from) || !isfinite(to)) {
            point[axis] = interpolate_unbounded(segment, boundary, from, to);
        } else {
            double value =
                is_short(small.fall) ? interpolate_small(small, from, to, segment->type) : NAN;
            if (isnan(value)) {
                precise = precise.error < 0 ? find_precise_ratio(segment, boundary) : precise;
                value = interpolate_precise(precise, from, to, segment->type);
            }
            point[axis] = isnan(value) ? interpolate_big(segment, boundary, from, to) : value;
        }
    }
    return point;
}
