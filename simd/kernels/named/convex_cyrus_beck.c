/* Cyrus-Beck clipping of segments to a convex polygon: each edge narrows the visible range of the
 * parameter t.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/convex_cyrus_beck.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "parametric.h"

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    vinterval t = whole_segment();
    for (size_t edge = 0; edge < w->count; edge++) {
        const vpoint from = vertex(w, edge), to = vertex(w, edge + 1);
        live = record_edge(&t, *s, from, flat(from.y - to.y, to.x - from.x), live);
    }
    return cut_unless_empty(s, t, live);
}

void SC_KERNEL(convex_cyrus_beck)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_CONVEX, clip);
}
