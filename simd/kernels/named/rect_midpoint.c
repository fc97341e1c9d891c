/* Clipping of segments to a rectangle by midpoint subdivision. All lanes keep halving until the
 * last is done.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_midpoint.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"

enum { MAX_DEPTH = 60 };

SC_INLINE vpoint middle(vpoint p, vpoint q) { return flat((p.x + q.x) / 2, (p.y + q.y) / 2); }
SC_INLINE vmask is_outside(const vregion *w, vpoint p) { return any_bit(outcode(w, p)); }

/* Where both ends are outside, halves the segment until its midpoint is visible. */
SC_INLINE vmask find_visible(const vregion *w, vends *s, vmask live) {
    vmask searching = m_and(live, m_and(is_outside(w, s->a), is_outside(w, s->b)));
    for (int depth = 0; depth < MAX_DEPTH && m_any(searching); depth++) {
        const vpoint half = middle(s->a, s->b);
        const voutcode code = outcode(w, half);
        const vmask with_a = share_a_bit(code, outcode(w, s->a));
        const vmask rejected = m_and(searching, m_and(with_a, share_a_bit(code, outcode(w, s->b))));
        live = m_and_not(live, rejected);
        searching = m_and_not(m_and(searching, any_bit(code)), rejected);
        s->a = choose(m_and(searching, with_a), half, s->a);
        s->b = choose(m_and_not(searching, with_a), half, s->b);
    }
    return m_and_not(live, searching);
}

static inline vmask has_visible_point(const vregion *w, const vends *s, vmask live) {
    vends halved = *s;
    return find_visible(w, &halved, live);
}

/* Halves from a, inside, to b, outside. Returns the lanes that are stuck, which further halving
 * leaves as they are. */
SC_INLINE vmask halve(const vregion *w, vends *s) {
    const vpoint half = middle(s->a, s->b);
    const vmask stuck = m_or(same_place(half, s->a), same_place(half, s->b));
    *s = choose_ends(is_outside(w, half), (vends){s->a, half}, (vends){half, s->b});
    return stuck;
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vmask a_out = m_and(live, is_outside(w, s->a)), b_out = m_and(live, is_outside(w, s->b));
    live = find_visible(w, s, live);
    const vpoint visible = choose(a_out, choose(b_out, middle(s->a, s->b), s->b), s->a);
    vends to_a = {visible, s->a}, to_b = {visible, s->b};
    vmask moving = m_or(a_out, b_out);
    for (int depth = 0; depth < MAX_DEPTH && m_any(moving); depth++) {
        moving = m_or(m_and_not(a_out, halve(w, &to_a)), m_and_not(b_out, halve(w, &to_b)));
    }
    *s = (vends){choose(a_out, to_a.a, s->a), choose(b_out, to_b.a, s->b)};
    return live;
}

void SC_KERNEL(rect_midpoint)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    pass_over_block(window, block, stage, SC_RECT, not_beyond_one_border, NULL);
    /* Finding a visible point twice is cheaper than carrying misses through the long searches. */
    pass_over_stage(window, stage, SC_RECT, has_visible_point, NULL);
    pass_over_stage(window, stage, SC_RECT, NULL, clip);
}
