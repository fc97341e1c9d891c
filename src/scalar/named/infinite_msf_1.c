/* MSF-1: Algorithm 2 of Skala and Bui, "Two New Algorithms for Line Clipping in E2 and Their
 * Comparison", without its tests for vertical and horizontal lines. */
#include "msf.h"

static inline bool clip(const region *w, segment *s) {
    return clip_by_corner_values(w, s, difference(s->b, s->a));
}

void SC_KERNEL(infinite_msf_1)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_INFINITE, clip);
}
