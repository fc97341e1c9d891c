/* Sobkow-Pospisil-Yang clipping of segments to a rectangle. The two ends' outcodes, as masks,
 * choose the cuts and tests of each lane's case. A "side" is the left or right border, and a
 * "level" the bottom or top.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_sobkow.c, which explains
 * the method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"

SC_INLINE vpoint on_side(const vregion *w, vpoint p, vpoint d, voutcode code) {
    const vreal x = v_select(code.left, w->xmin, w->xmax);
    return choose(m_or(code.left, code.right), flat(x, p.y + (x - p.x) * d.y / d.x), p);
}

SC_INLINE vpoint on_level(const vregion *w, vpoint p, vpoint d, voutcode code) {
    const vreal y = v_select(code.bottom, w->ymin, w->ymax);
    return flat(p.x + (y - p.y) * d.x / d.y, y);
}

SC_INLINE vmask is_beyond_level(const vregion *w, vpoint p, voutcode code) {
    return m_or(m_and(code.bottom, v_lt(p.y, w->ymin)), m_and(code.top, v_gt(p.y, w->ymax)));
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint d = difference(s->b, s->a);
    const voutcode from = outcode(w, s->a), to = outcode(w, s->b);
    const vpoint a = on_side(w, s->a, d, from), b = on_side(w, s->b, d, to);
    s->a = choose(is_beyond_level(w, a, from), on_level(w, s->a, d, from), a);
    s->b = choose(is_beyond_level(w, b, to), on_level(w, s->b, d, to), b);
    return m_and_not(live, m_or(is_beyond_level(w, a, to), is_beyond_level(w, b, from)));
}

void SC_KERNEL(rect_sobkow)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_RECT, not_beyond_one_border, clip);
}
