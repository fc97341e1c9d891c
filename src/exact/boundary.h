/* The lines and planes that bound a window, and exact predicates for which side of one a point is
 * on. Each kind of boundary has a "side value": an affine function of the point that is zero on it.
 *
 * A predicate first estimates that value in doubles, with an error bound. If the sign is still
 * uncertain, it tries doubles that are checked to be exact, and then multiple precision. */
#ifndef SC_BOUNDARY_H
#define SC_BOUNDARY_H

#include "big.h"
#include "geometry/window.h"

#include <math.h>

typedef enum sc_boundary_kind {
    SC_LEVEL, /* side = sign * (p[axis] - level) */
    SC_FACE,  /* side = p[base] + sign * p[axis] */
    SC_EDGE   /* side = (v - u) x (p - u), positive on the left */
} sc_boundary_kind;

typedef struct sc_boundary {
    sc_boundary_kind kind;
    uint8_t axis, base;
    double sign, level;
    double u[2], v[2];
} sc_boundary;

static inline sc_boundary sc_level(size_t axis, double sign, double level) {
    return (sc_boundary){.kind = SC_LEVEL, .axis = (uint8_t)axis, .sign = sign, .level = level};
}

static inline sc_boundary sc_edge(const double *u, const double *v) {
    return (sc_boundary){.kind = SC_EDGE, .u = {u[0], u[1]}, .v = {v[0], v[1]}};
}

static inline int sc_sign(double value) { return (value > 0) - (value < 0); }

/* Arithmetic that gives NaN unless it is exact. Pixel and integer data often lie exactly on a
 * boundary, and this decides such cases far faster than multiple precision does. */
static inline double sc_sum_if_exact(double a, double b) {
    const double sum = a + b;
    return sum - a == b && sum - b == a ? sum : NAN;
}

static inline double sc_product_if_exact(double a, double b) {
    const union {
        double value[2];
        uint64_t bits[2];
    } factors = {{a, b}};
    const double product = a * b, size = fabs(product);
    const bool short_factors = ((factors.bits[0] | factors.bits[1]) & ((1U << 27) - 1)) == 0;
    const bool in_range = size >= 0x1p-900 && size <= 0x1p900;
    return (short_factors && in_range) || a == 0 || b == 0 ? product : NAN;
}

/* Each of these is (q - p) x (s - r). */
double sc_cross_if_exact(const double *p, const double *q, const double *r, const double *s);
void sc_cross_big(sc_big *out, const double *p, const double *q, const double *r, const double *s);
int sc_cross_sign_slowly(const double *p, const double *q, const double *r, const double *s);

/* Estimates the same cross product. With u = 2^-53, two differences, a product and the subtraction
 * put a relative error of 4u on each term. *error allows 8u, plus a constant for underflow. */
static inline double sc_cross_estimate(const double *p, const double *q, const double *r,
                                       const double *s, double *error) {
    const double left = (q[0] - p[0]) * (s[1] - r[1]), right = (q[1] - p[1]) * (s[0] - r[0]);
    *error = (fabs(left) + fabs(right)) * 0x1p-50 + 0x1p-1000;
    return left - right;
}

static inline int sc_cross_sign(const double *p, const double *q, const double *r,
                                const double *s) {
    double error;
    const double cross = sc_cross_estimate(p, q, r, s, &error);
    return fabs(cross) > error ? sc_sign(cross) : sc_cross_sign_slowly(p, q, r, s);
}

/* 1 if p is left of the line from u to v, -1 if right, 0 if on it. */
static inline int sc_orientation(const double *u, const double *v, const double *p) {
    return sc_cross_sign(u, v, u, p);
}

/* With half-open edges, a point on the line from u to v belongs to the region that a tiny step
 * towards +x enters. On a horizontal line, the step is towards +y. Returns whether that region is
 * on the line's left. If u equals v, the line counts as running towards +x. */
static inline bool sc_owner_is_left(const double *u, const double *v) {
    return v[1] < u[1] || (v[1] == u[1] && v[0] >= u[0]);
}

/* The side value of a level or a face is this plus sign * p[axis]. */
static inline double sc_side_base(const sc_boundary *boundary, const double *p) {
    return boundary->kind == SC_FACE ? p[boundary->base] : -boundary->sign * boundary->level;
}

static inline int sc_side_sign(const sc_boundary *boundary, const double *p) {
    return boundary->kind == SC_EDGE
               ? sc_orientation(boundary->u, boundary->v, p)
               : sc_sign(sc_side_base(boundary, p) + boundary->sign * p[boundary->axis]);
}

double sc_side_if_exact(const sc_boundary *boundary, const double *p);
void sc_side_big(sc_big *out, const sc_boundary *boundary, const double *p);

#endif
