/* Converts the trapezoids that a polygon window is cut into (trapezoids.c) to the form that Liang
 * and Barsky's algorithm needs: a box, and two sides with inward normals. Groups of them also get a
 * box, so that most can be skipped. This is done on first use, and the polygon keeps the result.
 * `real` is float or double; this is compiled once for each. */
#include "convex_parts.h"

#include "trapezoids.h"

#include <math.h>

/* A vertical side gets a unit normal, so that edges of different lengths on one line agree. */
static struct sc_part_side side_of(struct sc_trapezoid_side edge, real inward) {
    const real dx = (real)edge.v[0] - (real)edge.u[0], dy = (real)edge.v[1] - (real)edge.u[1];
    return (struct sc_part_side){(real)edge.u[0], (real)edge.u[1], inward * (dx == 0 ? 1 : dy),
                                 -inward * dx};
}

static sc_convex_part part_of(const sc_trapezoid *t) {
    const sc_part_box box = {(real)fmin(t->left.u[0], t->left.v[0]), (real)t->bottom,
                             (real)fmax(t->right.u[0], t->right.v[0]), (real)t->top};
    return (sc_convex_part){box, {side_of(t->left, 1), side_of(t->right, -1)}};
}

static sc_part_box box_around(sc_part_box a, sc_part_box b) {
    return (sc_part_box){real_min(a.xmin, b.xmin), real_min(a.ymin, b.ymin),
                         real_max(a.xmax, b.xmax), real_max(a.ymax, b.ymax)};
}

/* The parts and the boxes of their groups share one allocation. */
static sc_convex_parts *make_parts(const simdclip_polygon *polygon) {
    sc_list trapezoids = {0};
    sc_convex_parts *made = NULL;
    if (sc_polygon_list_trapezoids(polygon, &trapezoids)) {
        made = malloc(sizeof *made + trapezoids.count * sizeof(sc_convex_part) +
                      (trapezoids.count / SC_GROUP_PARTS + 1) * sizeof(sc_part_box));
    }
    if (made) {
        sc_part_box *groups = (sc_part_box *)(made->parts + trapezoids.count);
        made->count = trapezoids.count;
        made->groups = groups;
        for (size_t i = 0; i < made->count; i++) {
            made->parts[i] = part_of((const sc_trapezoid *)trapezoids.items + i);
            const sc_part_box box = made->parts[i].box;
            sc_part_box *group = &groups[i / SC_GROUP_PARTS];
            *group = i % SC_GROUP_PARTS ? box_around(*group, box) : box;
        }
    }
    sc_list_free(&trapezoids);
    return made;
}

/* Threads that come at once each make the same parts, and all take those of the first to finish. */
const sc_convex_parts *SC_TYPED(sc_convex_parts_of)(const simdclip_polygon *polygon) {
    void **shared = &((simdclip_polygon *)polygon)->convex_parts;
    void *known = __atomic_load_n(shared, __ATOMIC_ACQUIRE);
    if (known) {
        return known;
    }
    sc_convex_parts *made = make_parts(polygon);
    if (made && !__atomic_compare_exchange_n(shared, &known, made, false, __ATOMIC_ACQ_REL,
                                             __ATOMIC_ACQUIRE)) {
        free(made);
        return known;
    }
    return made;
}
