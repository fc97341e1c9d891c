/* Liang-Barsky against a convex polygon. The reference is src/scalar/named/convex_liang_barsky.c.
 */
#include "parametric.h"

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    vinterval t = whole_segment();
    for (size_t edge = 0; edge < w->count; edge++) {
        const vpoint from = vertex(w, edge), to = vertex(w, edge + 1);
        live = satisfy_edge(&t, *s, from, flat(from.y - to.y, to.x - from.x), live);
    }
    return cut_unless_empty(s, t, live);
}

void SC_KERNEL(convex_liang_barsky)(const sc_window *window, const sc_block *block,
                                    sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_CONVEX, clip);
}
