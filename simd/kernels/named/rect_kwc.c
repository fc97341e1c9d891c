/* Kodituwakku-Wijeweera-Chamikara clipping of segments to a rectangle: each outside end moves along
 * y = m x + c to the borders.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_kwc.c, which explains the
 * method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"

SC_INLINE vpoint move_inside(const vregion *w, vpoint p, vreal m, vreal c) {
    const vreal x = confine(p.x, w->xmin, w->xmax);
    p.y = v_select(v_eq(x, p.x), p.y, m * x + c);
    const vreal y = confine(p.y, w->ymin, w->ymax);
    return flat(v_select(is_beyond(p.y, w->ymin, w->ymax), (y - c) / m, x), y);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vends given = *s;
    const vreal m = (s->b.y - s->a.y) / (s->b.x - s->a.x), c = s->a.y - m * s->a.x;
    const vpoint a = move_inside(w, s->a, m, c), b = move_inside(w, s->b, m, c);
    const vmask visible = m_and_not(live, both_beyond(a.x, b.x, w->xmin, w->xmax));
    *s = (vends){confine_to_extent(a, given), confine_to_extent(b, given)};

    /* Vertical and horizontal segments are left as they are, since the clamp to the window that
     * named.h applies afterwards clips them. */
    const vmask parallel =
        m_and(live, m_or(v_eq(given.a.x, given.b.x), v_eq(given.a.y, given.b.y)));
    if (m_any(parallel)) {
        *s = choose_ends(parallel, given, *s);
    }
    return m_or(visible, parallel);
}

void SC_KERNEL(rect_kwc)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_RECT, not_beyond_one_border, clip);
}
