/* MSF. The reference is src/scalar/named/infinite_msf.c. */
#include "msf.h"

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return m_or(axis_parallel(difference(s->b, s->a), live),
                may_separate(corner_values(w, *s), live));
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint a = s->a, d = difference(s->b, s->a);
    clip_by_corner_values(w, s, live);
    return clip_axis_parallel(w, s, a, d, live, live);
}

void SC_KERNEL(infinite_msf)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, may_hit, clip);
}
