/* Axis-aligned boxes in the plane, and tests between them. A box includes its boundary. */
#ifndef SC_GEOMETRY_BOX_H
#define SC_GEOMETRY_BOX_H

#include <stdbool.h>
#include <stddef.h>

/* Bounds by axis: 0 is x and 1 is y. */
typedef struct sc_box {
    double low[2], high[2];
} sc_box;

#define SC_EMPTY_BOX                                                                               \
    ((sc_box){{__builtin_inf(), __builtin_inf()}, {-__builtin_inf(), -__builtin_inf()}})

#define SC_WHOLE_PLANE                                                                             \
    ((sc_box){{-__builtin_inf(), -__builtin_inf()}, {__builtin_inf(), __builtin_inf()}})

static inline sc_box sc_box_around(const double *a, const double *b) {
    return (sc_box){{a[0] < b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]},
                    {a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]}};
}

static inline void sc_box_include(sc_box *box, const double *point) {
    for (size_t axis = 0; axis < 2; axis++) {
        box->low[axis] = point[axis] < box->low[axis] ? point[axis] : box->low[axis];
        box->high[axis] = point[axis] > box->high[axis] ? point[axis] : box->high[axis];
    }
}

/* Grows the box to hold another, which may be empty or NaN. */
static inline void sc_box_join(sc_box *box, const sc_box *other) {
    for (size_t axis = 0; axis < 2; axis++) {
        box->low[axis] = other->low[axis] < box->low[axis] ? other->low[axis] : box->low[axis];
        box->high[axis] = other->high[axis] > box->high[axis] ? other->high[axis] : box->high[axis];
    }
}

static inline double sc_box_area(const sc_box *box) {
    return (box->high[0] - box->low[0]) * (box->high[1] - box->low[1]);
}

static inline bool sc_boxes_meet(const sc_box *a, const sc_box *b) {
    return a->low[0] <= b->high[0] && b->low[0] <= a->high[0] && a->low[1] <= b->high[1] &&
           b->low[1] <= a->high[1];
}

static inline bool sc_box_contains(const sc_box *box, const sc_box *inner) {
    return box->low[0] <= inner->low[0] && inner->high[0] <= box->high[0] &&
           box->low[1] <= inner->low[1] && inner->high[1] <= box->high[1];
}

/* Whether they share more than a boundary. */
static inline bool sc_boxes_overlap(const sc_box *a, const sc_box *b) {
    return a->low[0] < b->high[0] && b->low[0] < a->high[0] && a->low[1] < b->high[1] &&
           b->low[1] < a->high[1];
}

static inline sc_box sc_box_of_both(const sc_box *a, const sc_box *b) {
    sc_box both = *b;
    sc_box_join(&both, a);
    return both;
}

/* The point's Cohen-Sutherland outcode: a bit for each side that it lies strictly beyond. From bit
 * 0, they are the bottom, right, top and left. */
static inline unsigned sc_box_outcode(const sc_box *box, const double *point) {
    return (unsigned)(point[1] < box->low[1]) | (unsigned)(point[0] > box->high[0]) << 1 |
           (unsigned)(point[1] > box->high[1]) << 2 | (unsigned)(point[0] < box->low[0]) << 3;
}

/* Whether the point is outside the box. If so, sets `side` to a half-plane that contains the point
 * and is bounded by the line of one of the box's sides. */
static inline bool sc_box_beyond(const sc_box *box, const double *point, sc_box *side) {
    const double far = __builtin_inf();
    *side = (sc_box){{-far, -far}, {far, far}};
    for (size_t axis = 0; axis < 2; axis++) {
        if (point[axis] < box->low[axis]) {
            side->high[axis] = box->low[axis];
            return true;
        }
        if (point[axis] > box->high[axis]) {
            side->low[axis] = box->high[axis];
            return true;
        }
    }
    return false;
}

#endif
