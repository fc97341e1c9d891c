/* Clips segments to a convex polygon, after Skala, "S-Clip E2: A New Concept of Clipping
 * Algorithms" (2012), rebuilt from section 3.3 of Matthes and Drakopoulos, "Line Clipping in 2D:
 * Overview, Techniques and Algorithms": the vertices' sides name the two edges that the line
 * crosses, and only their t is computed.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "edge_sides.h"
#include "parametric.h"
#include "vertex_signs.h"

/* The line's equation has opposite signs at the edge's two vertices, so this t is on the edge even
 * if the line is almost parallel to it. */
SC_INLINE real t_at_edge(const region *w, line p, point d, size_t edge) {
    const point from = vertex(w, edge), to = vertex(w, edge + 1);
    const real f = value_at(p, from), share = f / (f - value_at(p, to));
    const point reach = advance(difference(from, p.origin), share, difference(to, from));
    return real_abs(d.y) <= real_abs(d.x) ? reach.x / d.x : reach.y / d.y;
}

static inline bool clip(const region *w, segment *s) {
    const point d = difference(s->b, s->a);
    const line p = {s->a, -d.y, d.x, -(real)0}; /* adding -0 costs nothing */
    const crossings edges = find_crossings(w, p);
    if (!edges.found) {
        return edges.highest == 0 && polygon_contains(w, s->a);
    }
    return cut_unless_empty(s, (interval){real_max(t_at_edge(w, p, d, edges.enter), 0),
                                          real_min(t_at_edge(w, p, d, edges.leave), 1)});
}

void SC_KERNEL(convex_s_clip)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_CONVEX, clip);
}
