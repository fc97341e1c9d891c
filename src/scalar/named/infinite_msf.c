/* Clips infinite lines, each given by two points, to a rectangle, from the values of the line's
 * equation at the corners. This is MSF: Algorithm 2 of Skala and Bui, "Two New Algorithms for Line
 * Clipping in E2 and Their Comparison".
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "msf.h"

static inline bool clip(const region *w, segment *s) {
    const point d = difference(s->b, s->a);
    if (d.x == 0 || d.y == 0) {
        return clip_axis_parallel(w, s, d);
    }
    return clip_by_corner_values(w, s, d);
}

void SC_KERNEL(infinite_msf)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_INFINITE, clip);
}
