/* Parametric clipping, for the scalar versions of the published algorithms. The segment from A to B
 * is A + t (B - A), and each boundary of the window narrows the visible range of t, in Liang and
 * Barsky's form or in Cyrus and Beck's. */
#ifndef SC_SCALAR_PARAMETRIC_H
#define SC_SCALAR_PARAMETRIC_H

#include "named.h"

typedef struct interval {
    real enter, leave;
} interval;

/* An end that the range does not cut keeps its bits. */
SC_INLINE void cut_to(segment *s, interval t) {
    const point a = s->a, d = difference(s->b, s->a);
    if (t.enter > 0) {
        s->a = advance(a, t.enter, d);
    }
    if (t.leave < 1) {
        s->b = advance(a, t.leave, d);
    }
}

/* Liang and Barsky: narrows the range to where t p <= q. False as soon as nothing is left. */
SC_INLINE bool satisfy(interval *t, real p, real q) {
    if (p < 0) {
        const real r = q / p;
        if (r > t->leave) {
            return false;
        }
        t->enter = real_max(r, t->enter);
    } else if (p > 0) {
        const real r = q / p;
        if (r < t->enter) {
            return false;
        }
        t->leave = real_min(r, t->leave);
    } else if (q < 0) {
        return false;
    }
    return true;
}

SC_INLINE bool satisfy_edge(interval *t, segment s, point on_edge, point inward) {
    const point from = difference(s.a, on_edge), d = difference(s.b, s.a);
    return satisfy(t, -(inward.x * d.x + inward.y * d.y), inward.x * from.x + inward.y * from.y);
}

SC_INLINE bool satisfy_borders(interval *t, const region *w, point a, point d) {
    return satisfy(t, -d.x, a.x - w->xmin) && satisfy(t, d.x, w->xmax - a.x) &&
           satisfy(t, -d.y, a.y - w->ymin) && satisfy(t, d.y, w->ymax - a.y);
}

/* Cyrus and Beck: records a boundary's intersection as potentially entering or leaving. `depth` and
 * `rate` are the inward normal's dot products with A, measured from the boundary, and with B - A.
 * False if the segment is parallel to the boundary and outside it. */
SC_INLINE bool record_intersection(interval *t, real depth, real rate) {
    if (rate > 0) {
        t->enter = real_max(-depth / rate, t->enter);
    } else if (rate < 0) {
        t->leave = real_min(-depth / rate, t->leave);
    } else if (depth < 0) {
        return false;
    }
    return true;
}

SC_INLINE bool record_edge(interval *t, segment s, point on_edge, point normal) {
    const point from = difference(s.a, on_edge), d = difference(s.b, s.a);
    return record_intersection(t, normal.x * from.x + normal.y * from.y,
                               normal.x * d.x + normal.y * d.y);
}

SC_INLINE bool cut_unless_empty(segment *s, interval t) {
    if (t.enter > t.leave) {
        return false;
    }
    cut_to(s, t);
    return true;
}

#endif
