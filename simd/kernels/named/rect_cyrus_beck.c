/* Cyrus-Beck clipping of segments to a rectangle: each border narrows the visible range of the
 * parameter t.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_cyrus_beck.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "parametric.h"

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint low = flat(w->xmin, w->ymin), high = flat(w->xmax, w->ymax);
    const vreal zero = v_zero(), one = v_splat(1);
    vinterval t = whole_segment();
    live = record_edge(&t, *s, low, flat(one, zero), live);
    live = record_edge(&t, *s, high, flat(-one, zero), live);
    live = record_edge(&t, *s, low, flat(zero, one), live);
    live = record_edge(&t, *s, high, flat(zero, -one), live);
    return cut_unless_empty(s, t, live);
}

void SC_KERNEL(rect_cyrus_beck)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_RECT, clip);
}
