/* Clips segments to a rectangle, after Kodituwakku, Wijeweera and Chamikara, "An Efficient
 * Algorithm for Line Clipping in Computer Graphics Programming" (2013), rebuilt from section 4.1 of
 * Matthes and Drakopoulos, "Line Clipping in 2D: Overview, Techniques and Algorithms". That
 * description never rejects a segment, so the first and last tests are those of Matthes and
 * Drakopoulos's own algorithm.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"

/* Moves an end along y = m x + c. */
SC_INLINE point move_inside(const region *w, point p, real m, real c) {
    if (p.x < w->xmin) {
        p = (point){w->xmin, m * w->xmin + c, 0};
    } else if (p.x > w->xmax) {
        p = (point){w->xmax, m * w->xmax + c, 0};
    }
    if (p.y < w->ymin) {
        p = (point){(w->ymin - c) / m, w->ymin, 0};
    } else if (p.y > w->ymax) {
        p = (point){(w->ymax - c) / m, w->ymax, 0};
    }
    return p;
}

static inline bool clip(const region *w, segment *s) {
    const segment given = *s;
    if (beyond_one_border(w, given)) {
        return false;
    }
    if (s->a.x == s->b.x) {
        s->a.y = confine(s->a.y, w->ymin, w->ymax);
        s->b.y = confine(s->b.y, w->ymin, w->ymax);
        return true;
    }
    if (s->a.y == s->b.y) {
        s->a.x = confine(s->a.x, w->xmin, w->xmax);
        s->b.x = confine(s->b.x, w->xmin, w->xmax);
        return true;
    }
    const real m = (s->b.y - s->a.y) / (s->b.x - s->a.x), c = s->a.y - m * s->a.x;
    const point a = move_inside(w, s->a, m, c), b = move_inside(w, s->b, m, c);
    if (both_beyond(a.x, b.x, w->xmin, w->xmax)) {
        return false;
    }
    *s = (segment){confine_to_extent(a, given), confine_to_extent(b, given)};
    return true;
}

void SC_KERNEL(rect_kwc)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
