/* Nicholl-Lee-Nicholl clipping of segments to a rectangle. The scene is reflected until the segment
 * runs towards +x and +y, and rays from A through the corners tell which borders are crossed.
 * Instead of branching, they select the operands of one division for each end.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_nicholl_lee_nicholl.c,
 * which explains the method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"

SC_INLINE vpoint reflect(vpoint p, vpoint signs) { return flat(p.x * signs.x, p.y * signs.y); }

/* The point on the border at corner.x, or else on that at corner.y. */
SC_INLINE vpoint meet(vpoint a, vpoint d, vpoint corner, vpoint products, vmask at_x) {
    const vreal offset = v_select(at_x, products.x, products.y) / v_select(at_x, d.x, d.y);
    return choose(at_x, flat(corner.x, a.y + offset), flat(a.x + offset, corner.y));
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vmask leftwards = v_lt(s->b.x, s->a.x), downwards = v_lt(s->b.y, s->a.y);
    const vreal one = v_splat(1);
    const vpoint signs = flat(v_select(leftwards, -one, one), v_select(downwards, -one, one));
    const vpoint a = reflect(s->a, signs), b = reflect(s->b, signs), d = difference(b, a);
    const vpoint near =
        flat(v_select(leftwards, -w->xmax, w->xmin), v_select(downwards, -w->ymax, w->ymin));
    const vpoint far =
        flat(v_select(leftwards, -w->xmin, w->xmax), v_select(downwards, -w->ymin, w->ymax));
    const vpoint near_products = flat((near.x - a.x) * d.y, (near.y - a.y) * d.x);
    const vpoint far_products = flat((far.x - a.x) * d.y, (far.y - a.y) * d.x);

    const vmask a_left = v_lt(a.x, near.x), a_below = v_lt(a.y, near.y);
    const vmask b_right = v_gt(b.x, far.x), b_above = v_gt(b.y, far.y);
    const vmask by_left = m_and_not(a_left, m_and(a_below, v_lt(near_products.x, near_products.y)));
    const vmask by_bottom = m_and_not(a_below, by_left);
    const vmask by_right = m_and_not(b_right, m_and(b_above, v_gt(far_products.x, far_products.y)));
    const vmask over = m_and(m_and(by_left, b_above), v_gt(near_products.x, far_products.y));
    const vmask under = m_and(m_and(by_bottom, b_right), v_lt(far_products.x, near_products.y));

    const vpoint start = choose(m_or(a_left, a_below), meet(a, d, near, near_products, by_left), a);
    const vpoint end = choose(m_or(b_right, b_above), meet(a, d, far, far_products, by_right), b);
    *s = (vends){reflect(start, signs), reflect(end, signs)};
    return m_and_not(live, m_or(over, under));
}

void SC_KERNEL(rect_nicholl_lee_nicholl)(const sc_window *window, const sc_block *block,
                                         sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_RECT, not_beyond_one_border, clip);
}
