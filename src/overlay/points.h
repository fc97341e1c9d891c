/* Exact predicates on points, for the polygon engine.
 *
 * Degenerate cases, such as a vertex that lies on an edge, are removed by symbolic perturbation. A
 * point is treated as if it were moved by an infinitesimal, so that it lies on no line. The move is
 * never computed; it only breaks ties. Such a point is called a probe. */
#ifndef SC_OVERLAY_POINTS_H
#define SC_OVERLAY_POINTS_H

#include "core/sort.h"
#include "exact/boundary.h"

/* The line through two points. */
typedef struct sc_line {
    double u[2], v[2];
} sc_line;

/* A point that is perturbed along x by an infinitesimal, and along y by a far smaller one. */
typedef struct sc_probe {
    const double *at;
    int perturbation[2]; /* the sign of each move */
    /* If not NULL, the exact point is where the line lines[1] crosses the segment lines[0], and
     * `at` is that point rounded. */
    const sc_line *lines;
} sc_probe;

static inline int sc_compare(double a, double b) { return (a > b) - (a < b); }
static inline bool sc_same_place(const double *a, const double *b) {
    return a[0] == b[0] && a[1] == b[1];
}

/* Orders points by x, then by y. */
static inline int sc_compare_places(const double *a, const double *b) {
    return a[0] != b[0] ? sc_compare(a[0], b[0]) : sc_compare(a[1], b[1]);
}

/* The sign of (q - p) . (s - r). */
static inline int sc_dot_sign(const double *p, const double *q, const double *r, const double *s) {
    return sc_cross_sign(p, q, (const double[]){-r[1], r[0]}, (const double[]){-s[1], s[0]});
}

/* At least twice what rounding to the type may have moved either coordinate of the point. */
static inline double sc_rounding_tolerance(simdclip_type type, const double *point) {
    const double size = fabs(point[0]) > fabs(point[1]) ? fabs(point[0]) : fabs(point[1]);
    const double least = type == SIMDCLIP_F32 ? FLT_MIN : DBL_MIN;
    return (size > least ? size : least) * (type == SIMDCLIP_F32 ? FLT_EPSILON : DBL_EPSILON);
}

static inline double sc_larger(double a, double b) { return a > b ? a : b; }

/* The side of the line from a to b that the point is on, or 0 if it may be within the tolerance of
 * that line. */
static inline int sc_clear_side(const double *a, const double *b, const double *point,
                                double tolerance) {
    double error;
    const double cross = sc_cross_estimate(a, b, a, point, &error);
    return fabs(cross) > error + tolerance * (fabs(b[0] - a[0]) + fabs(b[1] - a[1]))
               ? sc_sign(cross)
               : 0;
}

/* The side of the line from a to b on which the exact crossing of two lines lies: 1 for left, -1
 * for right, 0 for on it. The two lines are given as in a probe. */
int sc_crossing_side(const double *a, const double *b, const sc_line *lines);

/* The same for a probe, ignoring its perturbation. */
static inline int sc_unperturbed_side(const double *a, const double *b, const sc_probe *probe) {
    return probe->lines ? sc_crossing_side(a, b, probe->lines) : sc_orientation(a, b, probe->at);
}

/* For a probe on the line from a to b: the side to which its perturbation takes it. */
static inline int sc_perturbed_side(const double *a, const double *b, const sc_probe *probe) {
    return a[1] != b[1] ? sc_compare(a[1], b[1]) * probe->perturbation[0]
                        : sc_compare(b[0], a[0]) * probe->perturbation[1];
}

/* The side of the perturbed probe. It is zero only if a and b are the same point. */
static inline int sc_probe_side(const double *a, const double *b, const sc_probe *probe) {
    const int side = sc_unperturbed_side(a, b, probe);
    return side ? side : sc_perturbed_side(a, b, probe);
}

/* Whether the value is greater than the perturbed probe's coordinate on the axis. The first
 * function is for a value that equals the rounded coordinate. */
bool sc_exceeds_on_tie(double value, size_t axis, const sc_probe *probe);
static inline bool sc_exceeds(double value, size_t axis, const sc_probe *probe) {
    return value != probe->at[axis] ? value > probe->at[axis]
                                    : sc_exceeds_on_tie(value, axis, probe);
}

#endif
