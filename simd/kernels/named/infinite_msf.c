/* MSF. The reference is src/scalar/named/infinite_msf.c. */
#include "msf.h"

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return screen_by_direction(w, s, live, separates_corners);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    return clip_by_direction(w, s, live, clip_by_corner_values);
}

void SC_KERNEL(infinite_msf)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, may_hit, clip);
}
