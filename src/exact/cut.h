/* Cuts: the points where a segment's line meets a boundary of a window. With the side values of
 * boundary.h, a cut is at t = side(start) / (side(start) - side(end)) of the way along. Cuts are
 * ordered exactly, and each coordinate is the exact value rounded once.
 *
 * A stretch is the part of a segment between two of its cuts or ends. */
#ifndef SC_CUT_H
#define SC_CUT_H

#include "boundary.h"

/* Positions are finite; attributes need not be. f32 values are held as doubles. */
typedef struct sc_segment {
    double start[SIMDCLIP_MAX_DIMENSIONS], end[SIMDCLIP_MAX_DIMENSIONS];
    size_t dimensions;
    simdclip_type type; /* what points are rounded to; i32 rounds to f64 here */
} sc_segment;

typedef struct sc_cut {
    sc_boundary boundary;
    double t, error; /* the true t is within `error`, unless either is NaN */
} sc_cut;

/* Sets t and error from the boundary. The side values of the two ends must differ. */
void sc_cut_estimate(const sc_segment *segment, sc_cut *cut);

static inline sc_cut sc_cut_at(const sc_segment *segment, sc_boundary boundary) {
    sc_cut cut = {.boundary = boundary};
    sc_cut_estimate(segment, &cut);
    return cut;
}

/* The sign of a's t less b's t. */
int sc_cut_compare(const sc_segment *segment, const sc_cut *a, const sc_cut *b);

/* Writes the segment's dimensions to `point`, and returns it. Needs only the cut's boundary. */
const double *sc_cut_point(const sc_segment *segment, const sc_cut *cut, double *point);

/* A callback that receives the stretches of a segment in order. `from` and `to` are rounded points,
 * or NULL for the segment's own ends. The place is SC_INSIDE, SC_OUTSIDE or the number of a grid
 * cell. */
typedef struct sc_visitor {
    void (*visit)(void *context, const double *from, const double *to, uint64_t place);
    void *context;
    /* Whether to report a single point of contact as a stretch too; it comes after the outside
     * stretch that it lies on. */
    bool touches;
} sc_visitor;

#define SC_INSIDE UINT64_C(0)
#define SC_OUTSIDE UINT64_MAX

/* Visits a segment's one inside stretch, with what lies before and after it. */
static inline void sc_visit_around(const sc_visitor *visitor, const double *from,
                                   const double *to) {
    if (from) {
        visitor->visit(visitor->context, NULL, from, SC_OUTSIDE);
    }
    visitor->visit(visitor->context, from, to, SC_INSIDE);
    if (to) {
        visitor->visit(visitor->context, to, NULL, SC_OUTSIDE);
    }
}

#endif
