/* Clips segments to a convex polygon, after Skala, "A New Approach to Line and Line Segment
 * Clipping in Homogeneous Coordinates" (2005), rebuilt from section 3.2 of Matthes and Drakopoulos,
 * "Line Clipping in 2D: Overview, Techniques and Algorithms": classify the vertices, intersect the
 * two crossed edges by cross products, then classify the ends against that chord.
 *
 * Coordinates are measured from the first vertex, so that products do not cancel far from 0.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "edge_sides.h"
#include "vertex_signs.h"

/* Intersects the line with an edge. Only the coordinate in which the line runs furthest, x if
 * `wide`, comes from the cross product. It is clamped to the edge, and the other is solved from the
 * line, so the point stays accurate when the two are almost parallel. */
SC_INLINE point meet_edge(const region *w, line p, size_t edge, bool wide) {
    const point from = vertex(w, edge), to = vertex(w, edge + 1);
    const line e = line_through(p.origin, from, difference(to, from));
    const point u = difference(from, p.origin), v = difference(to, p.origin);
    const real weight = p.a * e.b - p.b * e.a;
    if (wide) {
        const real x =
            real_clamp((p.b * e.c - p.c * e.b) / weight, real_min(u.x, v.x), real_max(u.x, v.x));
        return (point){x + p.origin.x, p.origin.y - (p.a * x + p.c) / p.b, 0};
    }
    const real y =
        real_clamp((p.c * e.a - p.a * e.c) / weight, real_min(u.y, v.y), real_max(u.y, v.y));
    return (point){p.origin.x - (p.b * y + p.c) / p.a, y + p.origin.y, 0};
}

SC_INLINE bool precedes(point p, point q, point d, bool wide) {
    if (wide) {
        return d.x > 0 ? p.x < q.x : q.x < p.x;
    }
    return d.y > 0 ? p.y < q.y : q.y < p.y;
}

static inline bool clip(const region *w, segment *s) {
    const point d = difference(s->b, s->a);
    const line p = line_through(vertex(w, 0), s->a, d);
    const crossings edges = find_crossings(w, p);
    if (!edges.found) {
        return edges.highest == 0 && polygon_contains(w, s->a);
    }
    const bool wide = real_abs(d.y) <= real_abs(d.x);
    const point enter = meet_edge(w, p, edges.enter, wide);
    const point leave = meet_edge(w, p, edges.leave, wide);
    if (precedes(s->b, enter, d, wide) || precedes(leave, s->a, d, wide)) {
        return false;
    }
    if (precedes(s->a, enter, d, wide)) {
        s->a = enter;
    }
    if (precedes(leave, s->b, d, wide)) {
        s->b = leave;
    }
    return true;
}

void SC_KERNEL(convex_skala_2005)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_CONVEX, clip);
}
