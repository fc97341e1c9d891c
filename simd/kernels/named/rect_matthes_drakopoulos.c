/* Matthes-Drakopoulos clipping of segments to a rectangle: each outside end moves along the line to
 * the borders, first in x and then in y.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_matthes_drakopoulos.c,
 * which explains the method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"

SC_INLINE vpoint move_inside(const vregion *w, vpoint p, vpoint a, vpoint d) {
    const vreal x = confine(p.x, w->xmin, w->xmax);
    p.y = v_select(v_eq(x, p.x), p.y, d.y / d.x * (x - a.x) + a.y);
    /* A y that is NaN stays so, and its lane is dropped whatever x becomes. */
    const vreal y = confine(p.y, w->ymin, w->ymax);
    return flat(v_select(v_eq(y, p.y), x, d.x / d.y * (y - a.y) + a.x), y);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint a = s->a, d = difference(s->b, s->a);
    *s = (vends){move_inside(w, s->a, a, d), move_inside(w, s->b, a, d)};
    return m_and_not(live, both_beyond(s->a.x, s->b.x, w->xmin, w->xmax));
}

void SC_KERNEL(rect_matthes_drakopoulos)(const sc_window *window, const sc_block *block,
                                         sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_RECT, not_beyond_one_border, clip);
}
