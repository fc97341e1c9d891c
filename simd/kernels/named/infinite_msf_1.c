/* MSF-1. The reference is src/scalar/named/infinite_msf_1.c. */
#include "msf.h"

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return may_separate(corner_values(w, *s), live);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    clip_by_corner_values(w, s, live);
    return live;
}

void SC_KERNEL(infinite_msf_1)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, may_hit, clip);
}
