/* Exact tests on points, some of which are nudged so that they lie on no line. */
#ifndef SC_OVERLAY_POINTS_H
#define SC_OVERLAY_POINTS_H

#include "core/sort.h"
#include "exact/boundary.h"

/* The line through two points. */
typedef struct sc_line {
    double u[2], v[2];
} sc_line;

/* A point that is moved along x by an infinitesimal, and along y by a far smaller one. */
typedef struct sc_probe {
    const double *at;
    int nudge[2]; /* the sign of each move */
    /* If not NULL, the point is where lines[1] crosses between the two points of lines[0], and `at`
     * is that rounded. */
    const sc_line *lines;
} sc_probe;

static inline int sc_compare(double a, double b) { return (a > b) - (a < b); }
static inline bool sc_same_place(const double *a, const double *b) {
    return a[0] == b[0] && a[1] == b[1];
}

/* By x, then by y. */
static inline int sc_compare_places(const double *a, const double *b) {
    return a[0] != b[0] ? sc_compare(a[0], b[0]) : sc_compare(a[1], b[1]);
}

/* The sign of (q - p) . (s - r). */
static inline int sc_dot_sign(const double *p, const double *q, const double *r, const double *s) {
    return sc_cross_sign(p, q, (const double[]){-r[1], r[0]}, (const double[]){-s[1], s[0]});
}

/* At least twice what rounding to the type may have moved either coordinate of the point. */
static inline double sc_rounding_slack(simdclip_type type, const double *point) {
    const double size = fabs(point[0]) > fabs(point[1]) ? fabs(point[0]) : fabs(point[1]);
    const double least = type == SIMDCLIP_F32 ? FLT_MIN : DBL_MIN;
    return (size > least ? size : least) * (type == SIMDCLIP_F32 ? FLT_EPSILON : DBL_EPSILON);
}

static inline double sc_larger(double a, double b) { return a > b ? a : b; }

/* sc_orientation for the point where two lines cross, as in a probe. */
int sc_crossing_side(const double *a, const double *b, const sc_line *lines);

/* sc_orientation for a probe before it is nudged. */
static inline int sc_true_side(const double *a, const double *b, const sc_probe *probe) {
    return probe->lines ? sc_crossing_side(a, b, probe->lines) : sc_orientation(a, b, probe->at);
}

/* The side of the line from a to b that a probe on that line is nudged to. */
static inline int sc_nudged_side(const double *a, const double *b, const sc_probe *probe) {
    return a[1] != b[1] ? sc_compare(a[1], b[1]) * probe->nudge[0]
                        : sc_compare(b[0], a[0]) * probe->nudge[1];
}

/* Zero only if a and b are one point. */
static inline int sc_probe_side(const double *a, const double *b, const sc_probe *probe) {
    const int side = sc_true_side(a, b, probe);
    return side ? side : sc_nudged_side(a, b, probe);
}

/* Whether the value is greater than the probe's coordinate on the axis. */
bool sc_exceeds_on_tie(double value, size_t axis, const sc_probe *probe);
static inline bool sc_exceeds(double value, size_t axis, const sc_probe *probe) {
    return value != probe->at[axis] ? value > probe->at[axis]
                                    : sc_exceeds_on_tie(value, axis, probe);
}

#endif
