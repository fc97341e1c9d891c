/* What the SIMD versions of Skala and Bui's algorithms for clipping an infinite line to a rectangle
 * have in common. The signs of the line's equation (the "separation function") at the four corners
 * tell which edges it crosses. Each lane has one line, through A with direction d, and `live` masks
 * those that may be visible. A "screen" is a first pass that only rejects. */
#ifndef SC_KERNELS_SEPARATION_H
#define SC_KERNELS_SEPARATION_H

#include "outcodes.h"
#include "vertex_signs.h"

SC_INLINE vends directed(vpoint d, vpoint a, vpoint b) {
    const vmask backwards = is_negative((b.x - a.x) * d.x + (b.y - a.y) * d.y);
    return choose_ends(backwards, (vends){b, a}, (vends){a, b});
}

SC_INLINE vmask axis_parallel(vpoint d, vmask live) {
    return m_and(live, m_or(is_zero(d.x), is_zero(d.y)));
}

/* The low end of a vertical or horizontal line through `a`, within the window's span. */
SC_INLINE vpoint low_end(const vregion *w, vpoint a, vmask vertical) {
    return choose(vertical, flat(a.x, w->ymin), flat(w->xmin, a.y));
}

/* Vertical and horizontal lines are tested first, as in the paper. Only the other lines go to
 * `oblique`, which is skipped if the vector has none. */
SC_INLINE vmask screen_by_direction(const vregion *w, const vends *s, vmask live, screen *oblique) {
    const vpoint d = difference(s->b, s->a);
    const vmask parallel = axis_parallel(d, live), others = m_and_not(live, parallel);
    if (!m_any(parallel)) {
        return oblique(w, s, live);
    }
    const vmask hits = m_and_not(parallel, any_bit(outcode(w, low_end(w, s->a, is_zero(d.x)))));
    return m_any(others) ? m_or(hits, oblique(w, s, others)) : hits;
}

/* For lanes that screen_by_direction has kept. */
SC_INLINE vmask clip_by_direction(const vregion *w, vends *s, vmask live, clipper *oblique) {
    const vpoint a = s->a, d = difference(s->b, s->a);
    const vmask vertical = is_zero(d.x), parallel = axis_parallel(d, live);
    const vmask others = m_and_not(live, parallel);
    const vmask visible = m_any(others) ? oblique(w, s, others) : others;
    if (m_any(parallel)) {
        const vpoint high = choose(vertical, flat(a.x, w->ymax), flat(w->xmax, a.y));
        *s = choose_ends(parallel, directed(d, low_end(w, a, vertical), high), *s);
    }
    return m_or(parallel, visible);
}

/* The paper's seven cases, as the edge that each end of the result is on. An end on neither of
 * its two is on the bottom. */
typedef struct vline_case {
    vmask a_left, a_top, b_right, b_top;
    vmask opposite; /* cases c and d */
} vline_case;

SC_INLINE vline_case case_of(const vmask v[4]) {
    const vmask v1_v2 = m_xor(v[0], v[1]), v1_v3 = m_xor(v[0], v[2]);
    const vmask top_right = m_and_not(v1_v2, v1_v3);
    return (vline_case){.a_left = m_and_not(m_xor(v[0], v[3]), top_right),
                        .a_top = top_right,
                        .b_right = m_xor(v[1], v[2]),
                        .b_top = m_and(v1_v2, v1_v3),
                        .opposite = m_and(v1_v3, m_xor(v[1], v[3]))};
}

SC_INLINE vreal separation(vpoint a, vpoint d, vreal x, vreal y) {
    return d.y * (x - a.x) - d.x * (y - a.y);
}

/* numerator * factor / divisor, except that between opposite edges the paper divides first. */
SC_INLINE vreal scaled(vreal numerator, vreal factor, vreal divisor, vmask opposite) {
    const vreal quotient = v_select(opposite, factor, numerator * factor) / divisor;
    return v_select(opposite, numerator * quotient, quotient);
}

#endif
