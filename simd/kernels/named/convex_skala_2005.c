/* Skala's clipping in homogeneous coordinates (2005), for segments against a convex polygon. The
 * sides of the line that the vertices are on give the two crossed edges, and cross products give
 * the intersections.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/convex_skala_2005.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "edge_sides.h"
#include "vertex_signs.h"

SC_INLINE line_equation line_of(const vregion *w, vends s) {
    return line_through(vertex(w, 0), s.a, difference(s.b, s.a));
}

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return may_cross_polygon(w, line_of(w, *s), live);
}

SC_INLINE vreal major(vpoint p, vmask wide) { return v_select(wide, p.x, p.y); }

SC_INLINE vpoint meet_edge(line_equation p, vends edge, vmask wide) {
    const line_equation e = line_through(p.origin, edge.a, difference(edge.b, edge.a));
    const vreal u = major(difference(edge.a, p.origin), wide);
    const vreal v = major(difference(edge.b, p.origin), wide);
    const vpoint product = flat(p.b * e.c - p.c * e.b, p.c * e.a - p.a * e.c);
    const vreal along =
        v_clamp(major(product, wide) / (p.a * e.b - p.b * e.a), v_min(u, v), v_max(u, v));
    const vreal across = (v_select(wide, p.a, p.b) * along + p.c) / v_select(wide, p.b, p.a);
    return choose(wide, flat(along + p.origin.x, p.origin.y - across),
                  flat(p.origin.x - across, along + p.origin.y));
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint d = difference(s->b, s->a);
    const line_equation p = line_of(w, *s);
    const vcrossings edges = find_crossings(w, p, live);
    const vmask held_point = polygon_contains(w, s->a, m_and_not(live, edges.found));
    const vmask wide = v_le(v_abs(d.y), v_abs(d.x));
    const vpoint enter = meet_edge(p, edge_numbered(w, edges.enter), wide);
    const vpoint leave = meet_edge(p, edge_numbered(w, edges.leave), wide);

    /* Places along the line, rising from A to B. */
    const vreal sign = v_select(is_positive(major(d, wide)), v_splat(1), v_splat(-1));
    const vreal at_a = sign * major(s->a, wide), at_b = sign * major(s->b, wide);
    const vreal at_enter = sign * major(enter, wide), at_leave = sign * major(leave, wide);
    s->a = choose(m_and(edges.found, v_lt(at_a, at_enter)), enter, s->a);
    s->b = choose(m_and(edges.found, v_lt(at_leave, at_b)), leave, s->b);
    const vmask apart = m_or(v_lt(at_b, at_enter), v_lt(at_leave, at_a));
    return m_or(held_point, m_and_not(m_and(live, edges.found), apart));
}

void SC_KERNEL(convex_skala_2005)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_CONVEX, may_hit, clip);
}
