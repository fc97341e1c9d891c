/* Cohen-Sutherland clipping of segments to a rectangle, with the loop over the borders unrolled.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_cohen_sutherland.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"

SC_INLINE void move_ends(vends *s, vmask a_beyond, vmask b_beyond, vpoint cut) {
    *s = (vends){choose(a_beyond, cut, s->a), choose(b_beyond, cut, s->b)};
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint a = s->a, d = difference(s->b, s->a);
    const vreal slope = d.y / d.x, run = d.x / d.y;
    move_ends(s, v_lt(s->a.x, w->xmin), v_lt(s->b.x, w->xmin),
              flat(w->xmin, a.y + slope * (w->xmin - a.x)));
    live = m_and_not(live, both_beyond(s->a.y, s->b.y, w->ymin, w->ymax));
    move_ends(s, v_gt(s->a.x, w->xmax), v_gt(s->b.x, w->xmax),
              flat(w->xmax, a.y + slope * (w->xmax - a.x)));
    live = m_and_not(live, both_beyond(s->a.y, s->b.y, w->ymin, w->ymax));

    /* Cuts at the bottom and top cannot set a later bit, and the final clamp gives them their y. */
    const vreal at_bottom = a.x + run * (w->ymin - a.y), at_top = a.x + run * (w->ymax - a.y);
    const voutcode code_a = outcode(w, s->a), code_b = outcode(w, s->b);
    s->a.x = v_select(code_a.bottom, at_bottom, v_select(code_a.top, at_top, s->a.x));
    s->b.x = v_select(code_b.bottom, at_bottom, v_select(code_b.top, at_top, s->b.x));
    return live;
}

void SC_KERNEL(rect_cohen_sutherland)(const sc_window *window, const sc_block *block,
                                      sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_RECT, not_beyond_one_border, clip);
}
