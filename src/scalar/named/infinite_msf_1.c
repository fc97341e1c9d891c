/* Clips infinite lines, each given by two points, to a rectangle, from the values of the line's
 * equation at the corners. This is MSF-1: Algorithm 2 of Skala and Bui, "Two New Algorithms for
 * Line Clipping in E2 and Their Comparison", without its tests for vertical and horizontal lines.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "msf.h"

static inline bool clip(const region *w, segment *s) {
    return clip_by_corner_values(w, s, difference(s->b, s->a));
}

void SC_KERNEL(infinite_msf_1)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_INFINITE, clip);
}
