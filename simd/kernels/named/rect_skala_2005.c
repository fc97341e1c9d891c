/* Skala's clipping in homogeneous coordinates (2005), for segments against a rectangle. The paper
 * looks up the crossed edges in a table, by the sides of the line that the corners are on. Here
 * that table becomes logic on the corners' masks.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_skala_2005.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"
#include "vertex_signs.h"

SC_INLINE line_equation line_of(vends s) {
    return line_through(flat(v_zero(), v_zero()), s.a, difference(s.b, s.a));
}

SC_INLINE vcorner_values corner_values(const vregion *w, line_equation p) {
    return (vcorner_values){
        {value_at(p, flat(w->xmax, w->ymin)), value_at(p, flat(w->xmax, w->ymax)),
         value_at(p, flat(w->xmin, w->ymax)), value_at(p, flat(w->xmin, w->ymin))}};
}

SC_INLINE vmask wholly_inside(const vregion *w, vends s, vmask live) {
    return m_and_not(live, m_or(any_bit(outcode(w, s.a)), any_bit(outcode(w, s.b))));
}

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return m_or(wholly_inside(w, *s, live), may_separate(corner_values(w, line_of(*s)), live));
}

/* The edge on which the bits, in this order of the corners, go from 1 to 0. */
SC_INLINE voutcode falling_edge(vmask v0, vmask v1, vmask v2, vmask v3) {
    return (voutcode){.right = m_and_not(v0, v1),
                      .top = m_and_not(v1, v2),
                      .left = m_and_not(v2, v3),
                      .bottom = m_and_not(v3, v0)};
}

/* Moves an end to the edge, if it is beyond it. */
SC_INLINE vpoint cut(const vregion *w, vends s, vpoint end, voutcode edge) {
    const line_equation p = line_of(s);
    const vmask on_side = m_or(edge.left, edge.right);
    const vreal border = v_select(on_side, v_select(edge.left, w->xmin, w->xmax),
                                  v_select(edge.bottom, w->ymin, w->ymax));
    const vreal other = -(v_select(on_side, p.a, p.b) * border + p.c) / v_select(on_side, p.b, p.a);
    const vpoint met = transposed_where(on_side, flat(other, border));
    return choose(share_a_bit(outcode(w, end), edge), confine_to_extent(met, s), end);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vmask inside = wholly_inside(w, *s, live);
    const vcorner_bits bits = corner_bits(corner_values(w, line_of(*s)), live);
    const vmask *v = bits.bit;
    const voutcode enter = falling_edge(v[0], v[1], v[2], v[3]);
    const voutcode leave = falling_edge(m_not(v[0]), m_not(v[1]), m_not(v[2]), m_not(v[3]));
    const vmask no_such_row = m_or(m_and(enter.left, enter.right), m_and(enter.bottom, enter.top));
    *s = (vends){cut(w, *s, s->a, enter), cut(w, *s, s->b, leave)};
    return m_or(inside, m_and_not(live, no_such_row));
}

void SC_KERNEL(rect_skala_2005)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    pass_over_block(window, block, stage, SC_RECT, not_beyond_one_border, NULL);
    pass_over_stage(window, stage, SC_RECT, may_hit, NULL);
    pass_over_stage(window, stage, SC_RECT, NULL, clip);
}
