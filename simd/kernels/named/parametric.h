/* Parametric clipping, for the SIMD versions of the published algorithms. Each lane has a segment A
 * + t (B - A), and each boundary of the window narrows its visible range of t, in Liang and
 * Barsky's form or in Cyrus and Beck's. `live` masks the lanes that may still be visible. */
#ifndef SC_KERNELS_PARAMETRIC_H
#define SC_KERNELS_PARAMETRIC_H

#include "named.h"

/* The range only shrinks, so one test at the end stands for a reference's early exits. */
typedef struct vinterval {
    vreal enter, leave;
} vinterval;

SC_INLINE vinterval whole_segment(void) { return (vinterval){v_zero(), v_splat(1)}; }
SC_INLINE vmask not_empty(vinterval t, vmask live) {
    return m_and_not(live, v_gt(t.enter, t.leave));
}

SC_INLINE void cut_to(vends *s, vinterval t) {
    const vpoint a = s->a, d = difference(s->b, s->a);
    s->a = choose(is_positive(t.enter), advance(a, t.enter, d), a);
    s->b = choose(v_lt(t.leave, v_splat(1)), advance(a, t.leave, d), s->b);
}

SC_INLINE vmask cut_unless_empty(vends *s, vinterval t, vmask live) {
    cut_to(s, t);
    return not_empty(t, live);
}

/* Narrows the range by a boundary that is met at t = r. Returns the live lanes, less those that are
 * parallel to it (they neither enter nor leave) and outside it. */
SC_INLINE vmask narrow(vinterval *t, vreal r, vmask enters, vmask leaves, vmask outside,
                       vmask live) {
    t->enter = v_select(enters, v_max(r, t->enter), t->enter);
    t->leave = v_select(leaves, v_min(r, t->leave), t->leave);
    return m_and_not(live, m_and_not(outside, m_or(enters, leaves)));
}

/* Liang and Barsky's t p <= q. */
SC_INLINE vmask satisfy(vinterval *t, vreal p, vreal q, vmask live) {
    return narrow(t, q / p, is_negative(p), is_positive(p), is_negative(q), live);
}

SC_INLINE vmask satisfy_edge(vinterval *t, vends s, vpoint on_edge, vpoint inward, vmask live) {
    const vpoint from = difference(s.a, on_edge), d = difference(s.b, s.a);
    return satisfy(t, -(inward.x * d.x + inward.y * d.y), inward.x * from.x + inward.y * from.y,
                   live);
}

/* Liang and Barsky's two inequalities for one axis: one enters and the other leaves. With d made
 * +0, a parallel line's quotients are infinite, and empty the range if it is outside, or are NaN
 * and change nothing. */
SC_INLINE void satisfy_axis(vinterval *t, vreal a, vreal d, vreal low, vreal high) {
    d += v_zero();
    const vreal at_low = (a - low) / -d, at_high = (high - a) / d;
    const vmask backwards = is_negative(d);
    t->enter = v_max(v_select(backwards, at_high, at_low), t->enter);
    t->leave = v_min(v_select(backwards, at_low, at_high), t->leave);
}

SC_INLINE vinterval satisfy_borders(vinterval t, const vregion *w, vends s) {
    satisfy_axis(&t, s.a.x, s.b.x - s.a.x, w->xmin, w->xmax);
    satisfy_axis(&t, s.a.y, s.b.y - s.a.y, w->ymin, w->ymax);
    return t;
}

/* Cyrus and Beck's step, from the inward normal's products with A and with B - A. */
SC_INLINE vmask record_intersection(vinterval *t, vreal depth, vreal rate, vmask live) {
    return narrow(t, -depth / rate, is_positive(rate), is_negative(rate), is_negative(depth), live);
}

SC_INLINE vmask record_edge(vinterval *t, vends s, vpoint on_edge, vpoint normal, vmask live) {
    const vpoint from = difference(s.a, on_edge), d = difference(s.b, s.a);
    return record_intersection(t, normal.x * from.x + normal.y * from.y,
                               normal.x * d.x + normal.y * d.y, live);
}

#endif
