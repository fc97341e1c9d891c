/* Clips segments to a rectangle, after Nicholl, Lee and Nicholl, "An Efficient New Algorithm for
 * 2-D Line Clipping: Its Development and Analysis" (1987), rebuilt from section 2.4 of Matthes and
 * Drakopoulos, "Line Clipping in 2D: Overview, Techniques and Algorithms".
 *
 * The scene is reflected until the segment runs up and to the right. A is then in the window, in an
 * edge region or in the corner region, and the rays from A through the window's corners tell which
 * borders are crossed before anything is divided.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"

typedef struct scene {
    point a, b, d;
    real left, bottom, right, top;
} scene;

/* B is above the ray through the corner (x, y) if x_product(x) > y_product(y). Slopes would not
 * tell opposite directions apart, and the products serve again in the intersections. */
SC_INLINE real x_product(const scene *c, real x) { return (x - c->a.x) * c->d.y; }
SC_INLINE real y_product(const scene *c, real y) { return (y - c->a.y) * c->d.x; }

SC_INLINE point at_x(const scene *c, real x) {
    return (point){x, c->a.y + x_product(c, x) / c->d.x, 0};
}

SC_INLINE point at_y(const scene *c, real y) {
    return (point){c->a.x + y_product(c, y) / c->d.y, y, 0};
}

SC_INLINE bool through_left(const scene *c, point *start) {
    if (c->b.y > c->top && x_product(c, c->left) > y_product(c, c->top)) {
        return false;
    }
    *start = at_x(c, c->left);
    return true;
}

SC_INLINE bool through_bottom(const scene *c, point *start) {
    if (c->b.x > c->right && x_product(c, c->right) < y_product(c, c->bottom)) {
        return false;
    }
    *start = at_y(c, c->bottom);
    return true;
}

SC_INLINE bool find_start(const scene *c, point *start) {
    if (c->a.x < c->left) {
        const bool in_corner = c->a.y < c->bottom;
        if (in_corner && x_product(c, c->left) < y_product(c, c->bottom)) {
            return through_bottom(c, start);
        }
        return through_left(c, start);
    }
    if (c->a.y < c->bottom) {
        return through_bottom(c, start);
    }
    *start = c->a;
    return true;
}

SC_INLINE point find_end(const scene *c) {
    if (c->b.x > c->right) {
        const bool in_corner = c->b.y > c->top;
        if (in_corner && x_product(c, c->right) > y_product(c, c->top)) {
            return at_y(c, c->top);
        }
        return at_x(c, c->right);
    }
    return c->b.y > c->top ? at_y(c, c->top) : c->b;
}

SC_INLINE point reflect(point p, point signs) { return (point){p.x * signs.x, p.y * signs.y, 0}; }

static inline bool clip(const region *w, segment *s) {
    if (beyond_one_border(w, *s)) {
        return false;
    }
    const bool leftwards = s->b.x < s->a.x, downwards = s->b.y < s->a.y;
    const point signs = {leftwards ? -1 : 1, downwards ? -1 : 1, 0};
    const point a = reflect(s->a, signs), b = reflect(s->b, signs);
    const scene c = {.a = a,
                     .b = b,
                     .d = difference(b, a),
                     .left = leftwards ? -w->xmax : w->xmin,
                     .bottom = downwards ? -w->ymax : w->ymin,
                     .right = leftwards ? -w->xmin : w->xmax,
                     .top = downwards ? -w->ymin : w->ymax};
    point start;
    if (!find_start(&c, &start)) {
        return false;
    }
    *s = (segment){reflect(start, signs), reflect(find_end(&c), signs)};
    return true;
}

void SC_KERNEL(rect_nicholl_lee_nicholl)(const sc_window *window, const sc_block *block,
                                         sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
