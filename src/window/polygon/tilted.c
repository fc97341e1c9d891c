/* Oriented bounding boxes, here called tilted boxes, for the nodes of a polygon's tree of edges, as
 * in Ballard, "Strip Trees: A Hierarchical Representation for Curves". Each is turned to lie along
 * its edges, and so rules out queries that an upright box around long, slanted edges cannot.
 *
 * A box is widened by a bound on the rounding errors, so that a reported miss is certain. In those
 * bounds, u is the unit roundoff, 2^-53, and the size of a point is |x| + |y|. */
#define SC_BITS 64
#include "geometry/line_misses.h"
#include "polygon.h"

#include <math.h>

static double size_of(const double *p) { return fabs(p[0]) + fabs(p[1]); }

/* Gives p in the frame of the axis. Each result is off by at most 2u times size_of(p). */
static void turn(const double *axis, const double *p, double *turned) {
    turned[0] = axis[0] * p[0] + axis[1] * p[1];
    turned[1] = axis[0] * p[1] - axis[1] * p[0];
}

/* Widens the box by 16u of the size, and a little for underflow. That leaves room for rounding the
 * bounds, here and when a smaller query widens them again. A size near overflow makes the box
 * infinite. */
static void widen(sc_box *box, double size) {
    const double margin = (4 * size) * 0x1p-51 + DBL_MIN;
    for (size_t i = 0; i < 2; i++) {
        box->low[i] = margin <= DBL_MAX ? box->low[i] - margin : -INFINITY;
        box->high[i] = margin <= DBL_MAX ? box->high[i] + margin : INFINITY;
    }
}

/* The mean direction of a few of the edges, whichever way each runs. */
static void choose_axis(const sc_polygon_edge *edges, size_t count, double *axis) {
    double sum[] = {0, 0};
    for (size_t i = count / 16; i < count; i += count / 8 | 1) {
        const double dx = edges[i].v[0] - edges[i].u[0], dy = edges[i].v[1] - edges[i].u[1];
        const double way = sum[0] * dx + sum[1] * dy < 0 ? -1 : 1;
        sum[0] += way * dx;
        sum[1] += way * dy;
    }
    const double size = size_of(sum);
    const bool usable = size > 0 && size <= DBL_MAX;
    axis[0] = usable ? sum[0] / size : 1;
    axis[1] = usable ? sum[1] / size : 0;
}

double sc_tilt_box(const sc_polygon_edge *edges, size_t count, sc_tilted_box *tilted) {
    double axis[2], turned[2], size = 0;
    choose_axis(edges, count, axis);
    sc_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    bool is_chain = true;
    for (const sc_polygon_edge *edge = edges; edge < edges + count; edge++) {
        const bool follows = edge > edges && edge[-1].v[0] == edge->u[0] &&
                             edge[-1].v[1] == edge->u[1] && edge[-1].part == edge->part;
        is_chain &= follows || edge == edges;
        for (size_t end = follows; end < 2; end++) {
            const double *p = end ? edge->v : edge->u;
            turn(axis, p, turned);
            sc_box_include(&box, turned);
            size = real_max(size, size_of(p));
        }
    }
    widen(&box, size);
    *tilted = (sc_tilted_box){{axis[0], axis[1]}, box, is_chain};
    return (box.high[0] - box.low[0]) * (box.high[1] - box.low[1]) /
           (axis[0] * axis[0] + axis[1] * axis[1]);
}

/* Turning moves the line's origin by 2u of its size. It changes the step by 2u of its own, on top
 * of the u that it came with, which moves a point by 3u of its distance from the origin. So within
 * the query's box, the turned line is within 5u (|origin| + |corner|) of the true one. */
bool sc_tilted_box_misses(const sc_tilted_box *tilted, const sc_query *query) {
    const double *low = query->box.low, *high = query->box.high;
    const double corner[] = {real_max(-low[0], high[0]), real_max(-low[1], high[1])};
    sc_box bound = tilted->box, own = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    widen(&bound, size_of(corner) + size_of(query->origin));
    if (bound.high[0] > DBL_MAX) {
        return false;
    }
    double turned[2], step[2];
    for (size_t i = 0; i < 4; i++) {
        turn(tilted->axis, (const double[]){(i & 1 ? high : low)[0], (i & 2 ? high : low)[1]},
             turned);
        sc_box_include(&own, turned);
    }
    if (!sc_boxes_meet(&own, &bound)) {
        return true;
    }
    turn(tilted->axis, query->origin, turned);
    turn(tilted->axis, query->step, step);
    return size_of(query->step) > 0x1p-900 && sc_line_misses(turned, step, bound.low, bound.high);
}
