/* Matthes-Drakopoulos against a convex polygon. The reference is
 * src/scalar/named/convex_matthes_drakopoulos.c.
 *
 * Each cut waits for the one before, so the edges are the outer loop: that overlaps the divisions
 * of many vectors, and rejected segments are packed away after every edge. */
#include "edge_sides.h"

/* The ends as they were given travel in the stage's unused columns. */
enum { GIVEN_X0 = SC_Z0, GIVEN_X1 = SC_Z1, GIVEN_Y0 = SC_W0, GIVEN_Y1 = SC_W1 };

SC_INLINE vends load_given(const sc_stage *stage, size_t row) {
    return (vends){
        flat(v_load(stage->column[GIVEN_X0] + row), v_load(stage->column[GIVEN_Y0] + row)),
        flat(v_load(stage->column[GIVEN_X1] + row), v_load(stage->column[GIVEN_Y1] + row))};
}

SC_INLINE size_t pack_with_given(sc_stage *stage, size_t count, vends s, vends given, vreal rows,
                                 vmask keep) {
    const vsegment both = {{s.a.x, s.a.y, given.a.x, given.a.y},
                           {s.b.x, s.b.y, given.b.x, given.b.y}};
    return pack_into_stage(stage, count, &both, 4, rows, keep);
}

SC_INLINE vmask clip_to_edge(vedge e, vends *s, vends given, vmask live) {
    const vreal side_a = side_of_edge(e, s->a), side_b = side_of_edge(e, s->b);
    const vmask reaches =
        m_or(is_positive(side_of_edge(e, given.a)), is_positive(side_of_edge(e, given.b)));
    const vmask a_out = m_and(reaches, is_positive(side_a));
    const vmask b_out = m_and(reaches, is_positive(side_b));
    const vpoint cut = advance(s->a, side_a / (side_a - side_b), difference(s->b, s->a));
    *s = (vends){choose(a_out, cut, s->a), choose(b_out, cut, s->b)};
    return m_and_not(live, m_and(a_out, b_out));
}

SC_INLINE void pass_over_edge(const vregion *w, size_t edge, sc_stage *stage, bool first,
                              bool last) {
    const vedge e = edge_of(w, edge);
    const size_t left = stage->count;
    size_t count = 0;
    for (size_t row = 0; row < left; row += LANES) {
        vends s = load_ends(stage, row, SC_CONVEX);
        const vends given = first ? s : load_given(stage, row);
        const vreal rows = v_load(stage->column[SC_ROW] + row);
        const vmask keep = clip_to_edge(e, &s, given, lanes_within(row, left));
        if (last) {
            const vmask sound = keep_promises(w, SC_CONVEX, given, &s, keep);
            count = pack_ends(stage, count, s, SC_CONVEX, rows, sound);
        } else {
            count = pack_with_given(stage, count, s, given, rows, keep);
        }
    }
    const vends zero = {flat(v_zero(), v_zero()), flat(v_zero(), v_zero())};
    pack_with_given(stage, count, zero, zero, v_zero(), m_all_lanes());
    stage->count = count;
}

static inline vmask every_lane(const vregion *w, const vends *s, vmask live) {
    (void)w;
    (void)s;
    return live;
}

void SC_KERNEL(convex_matthes_drakopoulos)(const sc_window *window, const sc_block *block,
                                           sc_stage *stage) {
    const vregion w = region_of(window);
    pass_over_block(window, block, stage, SC_CONVEX, every_lane, NULL);
    pass_over_edge(&w, 0, stage, true, false);
    for (size_t edge = 1; edge + 1 < w.count; edge++) {
        pass_over_edge(&w, edge, stage, false, false);
    }
    pass_over_edge(&w, w.count - 1, stage, false, true);
}
