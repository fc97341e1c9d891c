/* Cyrus-Beck against a rectangle. The reference is src/scalar/named/rect_cyrus_beck.c. */
#include "parametric.h"

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint low = flat(w->xmin, w->ymin), high = flat(w->xmax, w->ymax);
    const vreal zero = v_zero(), one = v_splat(1);
    vinterval t = whole_segment();
    live = file_edge(&t, *s, low, flat(one, zero), live);
    live = file_edge(&t, *s, high, flat(-one, zero), live);
    live = file_edge(&t, *s, low, flat(zero, one), live);
    live = file_edge(&t, *s, high, flat(zero, -one), live);
    return cut_unless_empty(s, t, live);
}

void SC_KERNEL(rect_cyrus_beck)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_RECT, clip);
}
