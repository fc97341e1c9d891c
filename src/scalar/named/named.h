/* What the scalar versions of the named algorithms share: their types, and the loop over a batch.
 * Named algorithms are the published ones, such as Cohen-Sutherland, that a caller can choose
 * instead of the exact default. They use ordinary floating point, and are the references that the
 * SIMD kernels match bit for bit. A block is a few hundred input segments, one to a row, and the
 * stage is the buffer where their results wait to be written out. */
#ifndef SC_SCALAR_NAMED_H
#define SC_SCALAR_NAMED_H

#include "dispatch/kernels.h"

/* z is 0 in the plane. */
typedef struct point {
    real x, y, z;
} point;

typedef struct segment {
    point a, b;
} segment;

/* The window in the coordinate type: a rectangle's bounds, or a convex polygon's vertices. */
typedef struct region {
    real xmin, ymin, xmax, ymax;
    const real *x, *y;
    size_t count;
} region;

/* Clips a valid segment in place, and returns whether any of it is visible. */
typedef bool clipper(const region *w, segment *s);

SC_INLINE point difference(point p, point q) { return (point){p.x - q.x, p.y - q.y, p.z - q.z}; }
SC_INLINE point vertex(const region *w, size_t i) { return (point){w->x[i], w->y[i], 0}; }

SC_INLINE point advance(point from, real t, point step) {
    return (point){from.x + t * step.x, from.y + t * step.y, from.z + t * step.z};
}

/* Unlike real_clamp, keeps a NaN, and the sign of a zero that is in range. */
SC_INLINE real confine(real value, real low, real high) {
    return real_min(high, real_max(low, value));
}

/* For formulas in absolute coordinates, whose rounding can put a cut beyond the segment's ends. */
SC_INLINE point confine_to_extent(point p, segment s) {
    return (point){confine(p.x, real_min(s.a.x, s.b.x), real_max(s.a.x, s.b.x)),
                   confine(p.y, real_min(s.a.y, s.b.y), real_max(s.a.y, s.b.y)), 0};
}

/* Zero times an infinity or a NaN is NaN. */
SC_INLINE bool is_finite(segment s, sc_job job) {
    const real zero = 0 * s.a.x * s.a.y * s.b.x * s.b.y;
    return (job == SC_PYRAMID ? zero * s.a.z * s.b.z : zero) == 0;
}

/* If rounding has reversed a result's direction on one axis, collapses it there by moving a cut end
 * onto the other end. */
SC_INLINE void keep_order(real given_a, real given_b, real *a, real *b) {
    if ((given_a < given_b && *b < *a) || (given_b < given_a && *a < *b)) {
        *a = *b = *b == given_b ? *b : *a;
    }
}

/* Enforces what the library guarantees and the papers do not: a result is finite, runs in the
 * input's direction, and lies within the window if that is a rectangle. False if it must be
 * dropped. */
SC_INLINE bool enforce_guarantees(const region *w, sc_job job, segment given, segment *s) {
    if (job == SC_RECT || job == SC_INFINITE) {
        s->a = (point){confine(s->a.x, w->xmin, w->xmax), confine(s->a.y, w->ymin, w->ymax), 0};
        s->b = (point){confine(s->b.x, w->xmin, w->xmax), confine(s->b.y, w->ymin, w->ymax), 0};
    } else if (!is_finite(*s, job)) {
        return false;
    }
    const point kept = difference(s->b, s->a), d = difference(given.b, given.a);
    if (kept.x * d.x > 0 && kept.y * d.y > 0 && (job != SC_PYRAMID || kept.z * d.z > 0)) {
        return true;
    }
    keep_order(given.a.x, given.b.x, &s->a.x, &s->b.x);
    keep_order(given.a.y, given.b.y, &s->a.y, &s->b.y);
    keep_order(given.a.z, given.b.z, &s->a.z, &s->b.z);
    return is_finite(*s, job);
}

SC_INLINE void clip_each(const sc_window *window, const sc_block *block, sc_stage *stage,
                         sc_job job, clipper *clip) {
    const sc_box box = window->box;
    const region w = {(real)box.low[0], (real)box.low[1], (real)box.high[0],   (real)box.high[1],
                      window->convex.x, window->convex.y, window->convex.count};
    const real *const *in = block->column;
    const bool solid = job == SC_PYRAMID;
    const size_t rows = block->count;
    size_t count = 0, invalid = 0;
    for (size_t row = 0; row < rows; row++) {
        segment s = {{in[SC_X0][row], in[SC_Y0][row], solid ? in[SC_Z0][row] : 0},
                     {in[SC_X1][row], in[SC_Y1][row], solid ? in[SC_Z1][row] : 0}};
        if (!is_finite(s, job) || (job == SC_INFINITE && s.a.x == s.b.x && s.a.y == s.b.y)) {
            invalid++;
            continue;
        }
        const segment given = s;
        if (!clip(&w, &s) || !enforce_guarantees(&w, job, given, &s)) {
            continue;
        }
        stage->column[SC_X0][count] = s.a.x;
        stage->column[SC_Y0][count] = s.a.y;
        stage->column[SC_X1][count] = s.b.x;
        stage->column[SC_Y1][count] = s.b.y;
        if (solid) {
            stage->column[SC_Z0][count] = s.a.z;
            stage->column[SC_Z1][count] = s.b.z;
        }
        stage->column[SC_ROW][count++] = (real)(int)row;
    }
    stage->count = count;
    stage->invalid = invalid;
}

#endif
