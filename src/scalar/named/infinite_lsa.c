/* Clips infinite lines, each given by two points, to a rectangle. This is LSA, rebuilt from the
 * prose of section 3.1 of Skala and Bui, "Two New Algorithms for Line Clipping in E2 and Their
 * Comparison": the line's slope against that of the window's diagonal says which pair of edges to
 * try first.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"
#include "separation.h"

SC_INLINE point transposed(point p) { return (point){p.y, p.x, 0}; }

SC_INLINE point move_inside(const region *w, point p, point a, point d) {
    if (p.y < w->ymin) {
        return (point){a.x + (w->ymin - a.y) * (d.x / d.y), w->ymin, 0};
    }
    if (p.y > w->ymax) {
        return (point){a.x + (w->ymax - a.y) * (d.x / d.y), w->ymax, 0};
    }
    return p;
}

/* Tries the left and right edges first. */
SC_INLINE bool clip_shallow(const region *w, segment *s, point a, point d) {
    const real slope = d.y / d.x;
    const point left = {w->xmin, a.y + (w->xmin - a.x) * slope, 0};
    const point right = {w->xmax, a.y + (w->xmax - a.x) * slope, 0};
    if (both_beyond(left.y, right.y, w->ymin, w->ymax)) {
        return false;
    }
    s->a = move_inside(w, d.x > 0 ? left : right, a, d);
    s->b = move_inside(w, d.x > 0 ? right : left, a, d);
    return true;
}

static inline bool clip(const region *w, segment *s) {
    const point a = s->a, d = difference(s->b, s->a);
    if (d.x == 0 || d.y == 0) {
        return clip_axis_parallel(w, s, d);
    }
    if (real_abs(d.y) * (w->xmax - w->xmin) <= real_abs(d.x) * (w->ymax - w->ymin)) {
        return clip_shallow(w, s, a, d);
    }
    const region turned = {.xmin = w->ymin, .ymin = w->xmin, .xmax = w->ymax, .ymax = w->xmax};
    if (!clip_shallow(&turned, s, transposed(a), transposed(d))) {
        return false;
    }
    *s = (segment){transposed(s->a), transposed(s->b)};
    return true;
}

void SC_KERNEL(infinite_lsa)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_INFINITE, clip);
}
