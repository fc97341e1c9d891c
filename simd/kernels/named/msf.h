/* The core of MSF, which clips an infinite line to a rectangle: Algorithm 2 of Skala and Bui after
 * its tests for vertical and horizontal lines. The signs of the line's equation at the corners
 * choose the two crossed edges, and its values there give the intersections. Each SIMD lane has one
 * line, and `live` masks those that may be visible. It matches src/scalar/named/msf.h bit for
 * bit. */
#ifndef SC_KERNELS_MSF_H
#define SC_KERNELS_MSF_H

#include "separation.h"

SC_INLINE vcorner_values corner_values(const vregion *w, vends s) {
    const vpoint d = difference(s.b, s.a);
    const vreal c1 = separation(s.a, d, w->xmin, w->ymax);
    const vreal c2 = c1 + d.y * (w->xmax - w->xmin), down = d.x * (w->ymax - w->ymin);
    return (vcorner_values){{c1, c2, c2 + down, c1 + down}};
}

static inline vmask separates_corners(const vregion *w, const vends *s, vmask live) {
    return may_separate(corner_values(w, *s), live);
}

/* The point on the side at x, or else on the edge at y, whose first corner has the value c. */
SC_INLINE vpoint meet(const vregion *w, vpoint d, vreal c, vmask on_side, vreal x, vreal y,
                      vmask opposite) {
    const vreal offset = scaled(c, v_splat(1), v_select(on_side, d.x, d.y), opposite);
    return choose(on_side, flat(x, w->ymax + offset), flat(w->xmin - offset, y));
}

/* Every lane that may_separate has kept is visible. */
static inline vmask clip_by_corner_values(const vregion *w, vends *s, vmask live) {
    const vpoint d = difference(s->b, s->a);
    const vcorner_values c = corner_values(w, *s);
    const vcorner_bits bits = corner_bits(c, live);
    const vline_case k = case_of(bits.bit);
    const vreal c_a = v_select(m_or(k.a_left, k.a_top), c.f[0], c.f[3]);
    const vreal c_b = v_select(k.b_right, c.f[1], v_select(k.b_top, c.f[0], c.f[3]));
    vpoint a = meet(w, d, c_a, k.a_left, w->xmin, v_select(k.a_top, w->ymax, w->ymin), k.opposite);
    vpoint b = meet(w, d, c_b, k.b_right, w->xmax, v_select(k.b_top, w->ymax, w->ymin), k.opposite);
    if (m_any(bits.all_on_line)) {
        a = choose(bits.all_on_line, flat(w->xmin, w->ymin), a);
        b = choose(bits.all_on_line, flat(w->xmax, w->ymax), b);
    }
    *s = directed(d, a, b);
    return live;
}

#endif
