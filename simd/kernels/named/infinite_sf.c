/* Skala and Bui's SF, which clips infinite lines, each given by a segment on it, to a rectangle.
 * The signs of the line's equation at the corners give the crossed edges. Instead of branching,
 * they select the operands of one division for each end.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/infinite_sf.c, which explains
 * the method and gives its source. named.h has the loops over a batch. */
#include "separation.h"

SC_INLINE vcorner_values corner_values(const vregion *w, vends s) {
    const vpoint a = s.a, d = difference(s.b, s.a);
    return (vcorner_values){{separation(a, d, w->xmin, w->ymax), separation(a, d, w->xmax, w->ymax),
                             separation(a, d, w->xmax, w->ymin),
                             separation(a, d, w->xmin, w->ymin)}};
}

static inline vmask separates_corners(const vregion *w, const vends *s, vmask live) {
    return may_separate(corner_values(w, *s), live);
}

/* The point on the side at x, or else on the edge at y. */
SC_INLINE vpoint meet(vpoint a, vpoint d, vmask on_side, vreal x, vreal y, vmask opposite) {
    const vpoint step = transposed_where(on_side, d);
    const vreal offset = scaled(v_select(on_side, x - a.x, y - a.y), step.x, step.y, opposite);
    return choose(on_side, flat(x, a.y + offset), flat(a.x + offset, y));
}

static inline vmask clip_oblique(const vregion *w, vends *s, vmask live) {
    const vpoint a = s->a, d = difference(s->b, s->a);
    const vcorner_bits bits = corner_bits(corner_values(w, *s), live);
    const vline_case k = case_of(bits.bit);
    *s = directed(d, meet(a, d, k.a_left, w->xmin, v_select(k.a_top, w->ymax, w->ymin), k.opposite),
                  meet(a, d, k.b_right, w->xmax, v_select(k.b_top, w->ymax, w->ymin), k.opposite));
    return bits.mixed;
}

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return screen_by_direction(w, s, live, separates_corners);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    return clip_by_direction(w, s, live, clip_oblique);
}

void SC_KERNEL(infinite_sf)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, may_hit, clip);
}
