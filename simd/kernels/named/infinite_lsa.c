/* Skala and Bui's LSA, which clips infinite lines, each given by a segment on it, to a rectangle. A
 * line is first met with the left and right edges. Lanes whose line is steeper than the window's
 * diagonal work with x and y exchanged.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/infinite_lsa.c, which explains
 * the method and gives its source. named.h has the loops over a batch. */
#include "separation.h"

/* A line and the window, transposed if need be, and the line's y at the left and right edges. */
typedef struct scene {
    vmask steep;
    vpoint a, d, low, high;
    vreal at_left, at_right;
} scene;

SC_INLINE scene scene_of(const vregion *w, vends s) {
    const vpoint d = difference(s.b, s.a);
    scene c;
    c.steep = m_not(v_le(v_abs(d.y) * (w->xmax - w->xmin), v_abs(d.x) * (w->ymax - w->ymin)));
    c.a = transposed_where(c.steep, s.a);
    c.d = transposed_where(c.steep, d);
    c.low = transposed_where(c.steep, flat(w->xmin, w->ymin));
    c.high = transposed_where(c.steep, flat(w->xmax, w->ymax));
    const vreal slope = c.d.y / c.d.x;
    c.at_left = c.a.y + (c.low.x - c.a.x) * slope;
    c.at_right = c.a.y + (c.high.x - c.a.x) * slope;
    return c;
}

static inline vmask passes_between(const vregion *w, const vends *s, vmask live) {
    const scene c = scene_of(w, *s);
    return m_and_not(live, both_beyond(c.at_left, c.at_right, c.low.y, c.high.y));
}

SC_INLINE vpoint move_inside(const scene *c, vpoint p) {
    const vreal y = confine(p.y, c->low.y, c->high.y);
    const vreal x = v_select(v_eq(y, p.y), p.x, c->a.x + (y - c->a.y) * (c->d.x / c->d.y));
    return transposed_where(c->steep, flat(x, y));
}

static inline vmask clip_oblique(const vregion *w, vends *s, vmask live) {
    const scene c = scene_of(w, *s);
    const vpoint left = move_inside(&c, flat(c.low.x, c.at_left));
    const vpoint right = move_inside(&c, flat(c.high.x, c.at_right));
    *s = choose_ends(is_positive(c.d.x), (vends){left, right}, (vends){right, left});
    return live;
}

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return screen_by_direction(w, s, live, passes_between);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    return clip_by_direction(w, s, live, clip_oblique);
}

void SC_KERNEL(infinite_lsa)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, may_hit, clip);
}
