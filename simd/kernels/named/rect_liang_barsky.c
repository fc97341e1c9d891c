/* Liang-Barsky clipping of segments to a rectangle: each border narrows the visible range of the
 * parameter t.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_liang_barsky.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "parametric.h"

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    return cut_unless_empty(s, satisfy_borders(whole_segment(), w, *s), live);
}

void SC_KERNEL(rect_liang_barsky)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_RECT, clip);
}
