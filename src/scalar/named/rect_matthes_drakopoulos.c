/* Clips segments to a rectangle by moving each outside end along the line to the borders, after
 * Matthes and Drakopoulos, "Line Clipping in 2D: Overview, Techniques and Algorithms" (2022),
 * section 4.2. The printed loop starts at the second end; both are clipped here.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"

SC_INLINE point move_inside(const region *w, point p, point a, point d) {
    if (p.x < w->xmin) {
        p = (point){w->xmin, d.y / d.x * (w->xmin - a.x) + a.y, 0};
    } else if (p.x > w->xmax) {
        p = (point){w->xmax, d.y / d.x * (w->xmax - a.x) + a.y, 0};
    }
    if (p.y < w->ymin) {
        p = (point){d.x / d.y * (w->ymin - a.y) + a.x, w->ymin, 0};
    } else if (p.y > w->ymax) {
        p = (point){d.x / d.y * (w->ymax - a.y) + a.x, w->ymax, 0};
    }
    return p;
}

static inline bool clip(const region *w, segment *s) {
    if (beyond_one_border(w, *s)) {
        return false;
    }
    const point a = s->a, d = difference(s->b, s->a);
    *s = (segment){move_inside(w, s->a, a, d), move_inside(w, s->b, a, d)};
    return !both_beyond(s->a.x, s->b.x, w->xmin, w->xmax);
}

void SC_KERNEL(rect_matthes_drakopoulos)(const sc_window *window, const sc_block *block,
                                         sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
