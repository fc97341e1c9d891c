/* Liang-Barsky against a rectangle. The reference is src/scalar/named/rect_liang_barsky.c. */
#include "parametric.h"

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    return cut_unless_empty(s, satisfy_borders(whole_segment(), w, *s), live);
}

void SC_KERNEL(rect_liang_barsky)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_RECT, clip);
}
