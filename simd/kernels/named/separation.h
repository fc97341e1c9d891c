/* What the kernels of Skala and Bui's algorithms for infinite lines have in common. */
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

/* Overrules the results in *s and `visible` for the vertical and horizontal lines through `a`. */
SC_INLINE vmask clip_axis_parallel(const vregion *w, vends *s, vpoint a, vpoint d, vmask live,
                                   vmask visible) {
    const vmask vertical = is_zero(d.x), parallel = axis_parallel(d, live);
    if (!m_any(parallel)) {
        return visible;
    }
    const vpoint low = choose(vertical, flat(a.x, w->ymin), flat(w->xmin, a.y));
    const vpoint high = choose(vertical, flat(a.x, w->ymax), flat(w->xmax, a.y));
    *s = choose_ends(parallel, directed(d, low, high), *s);
    return m_select(parallel, m_not(any_bit(outcode(w, low))), visible);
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
