/* Skala's S-Clip E2, for segments against a convex polygon. The sides of the line that the vertices
 * are on give the two crossed edges, and only their parameters t are computed.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/convex_s_clip.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "edge_sides.h"
#include "parametric.h"
#include "vertex_signs.h"

SC_INLINE line_equation line_of(vends s) {
    return (line_equation){s.a, -(s.b.y - s.a.y), s.b.x - s.a.x, v_splat(-(real)0)};
}

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return may_cross_polygon(w, line_of(*s), live);
}

SC_INLINE vreal t_at_edge(line_equation p, vpoint d, vends edge) {
    const vreal f = value_at(p, edge.a), share = f / (f - value_at(p, edge.b));
    const vpoint reach = advance(difference(edge.a, p.origin), share, difference(edge.b, edge.a));
    const vmask wide = v_le(v_abs(d.y), v_abs(d.x));
    return v_select(wide, reach.x, reach.y) / v_select(wide, d.x, d.y);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vends given = *s;
    const vpoint d = difference(s->b, s->a);
    const line_equation p = line_of(given);
    const vcrossings edges = find_crossings(w, p, live);
    const vinterval t = {v_max(t_at_edge(p, d, edge_numbered(w, edges.enter)), v_zero()),
                         v_min(t_at_edge(p, d, edge_numbered(w, edges.leave)), v_splat(1))};
    const vmask visible = cut_unless_empty(s, t, m_and(live, edges.found));
    *s = choose_ends(edges.found, *s, given);
    return m_or(visible, polygon_contains(w, given.a, m_and_not(live, edges.found)));
}

void SC_KERNEL(convex_s_clip)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_CONVEX, may_hit, clip);
}
