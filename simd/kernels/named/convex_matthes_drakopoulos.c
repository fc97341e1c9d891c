/* Matthes-Drakopoulos clipping of segments to a convex polygon: outside ends are moved onto each
 * edge in turn. Each cut depends on the one before, so a pass takes all vectors through a few
 * edges, which overlaps their divisions. Dropping the rejected segments from the working buffer
 * (the stage) after each pass is the paper's early exit.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/convex_matthes_drakopoulos.c,
 * which explains the method and gives its source. named.h has the loops over a batch. */
#include "edge_sides.h"

enum { EDGES_IN_A_PASS = 2 };

/* A segment's margin exceeds what the rounding of its cuts can add to a cross product. It is kept
 * in an unused column of the stage. */
enum { MARGIN = SC_Z0 };

SC_INLINE vreal margin_of(const vregion *w, vends s) {
    const vreal size = (w->xmax - w->xmin) + (w->ymax - w->ymin);
    const vreal reach = v_abs(s.a.x) + v_abs(s.a.y) + v_abs(s.b.x) + v_abs(s.b.y) + size;
    return 64 * REAL_ROUNDOFF * size * reach;
}

SC_INLINE vends gather_given(const sc_block *block, vreal rows) {
    const real *const *in = block->column;
    return (vends){flat(v_gather(in[SC_X0], rows), v_gather(in[SC_Y0], rows)),
                   flat(v_gather(in[SC_X1], rows), v_gather(in[SC_Y1], rows))};
}

SC_INLINE vmask clip_to_edge(vedge e, vends *s, vreal margin, const sc_block *block, vreal rows,
                             vmask live) {
    const vreal side_a = side_of_edge(e, s->a), side_b = side_of_edge(e, s->b);
    vmask a_out = is_positive(side_a), b_out = is_positive(side_b);
    const vmask slight =
        m_and(m_and(live, m_or(a_out, b_out)), v_le(v_max(side_a, side_b), margin));
    if (__builtin_expect(m_any(slight), 0)) {
        const vends given = gather_given(block, rows);
        const vmask pushed = m_and_not(slight, m_or(is_positive(side_of_edge(e, given.a)),
                                                    is_positive(side_of_edge(e, given.b))));
        a_out = m_and_not(a_out, pushed);
        b_out = m_and_not(b_out, pushed);
    }
    const vpoint cut = advance(s->a, side_a / (side_a - side_b), difference(s->b, s->a));
    *s = (vends){choose(a_out, cut, s->a), choose(b_out, cut, s->b)};
    return m_and_not(live, m_and(a_out, b_out));
}

SC_INLINE void pass_over_edges(const vregion *w, size_t first, size_t edges, const sc_block *block,
                               sc_stage *stage) {
    const size_t left = stage->count;
    size_t count = 0;
    for (size_t row = 0; row < left; row += LANES) {
        vends s = load_ends(stage, row, SC_CONVEX);
        const vreal margin = first == 0 ? margin_of(w, s) : v_load(stage->column[MARGIN] + row);
        const vreal rows = v_load(stage->column[SC_ROW] + row);
        vmask live = lanes_within(row, left);
#pragma GCC unroll 4
        for (size_t i = 0; i < edges; i++) {
            live = clip_to_edge(edge_of(w, first + i), &s, margin, block, rows, live);
        }
        v_store(stage->column[MARGIN] + count, v_pack(m_packing(live), margin));
        count = pack_ends(stage, count, s, SC_CONVEX, rows, live);
    }
    v_store(stage->column[MARGIN] + count, v_zero());
    close_stage(stage, count, SC_CONVEX);
}

SC_INLINE void finish(const vregion *w, const sc_block *block, sc_stage *stage) {
    const size_t left = stage->count;
    size_t count = 0;
    for (size_t row = 0; row < left; row += LANES) {
        vends s = load_ends(stage, row, SC_CONVEX);
        const vreal rows = v_load(stage->column[SC_ROW] + row);
        const vmask sound = enforce_guarantees(w, SC_CONVEX, gather_given(block, rows), &s,
                                               lanes_within(row, left));
        count = pack_ends(stage, count, s, SC_CONVEX, rows, sound);
    }
    close_stage(stage, count, SC_CONVEX);
}

void SC_KERNEL(convex_matthes_drakopoulos)(const sc_window *window, const sc_block *block,
                                           sc_stage *stage) {
    const vregion w = region_of(window);
    pass_over_block(window, block, stage, SC_CONVEX, every_lane, NULL);
    size_t edge = 0;
    for (; edge + EDGES_IN_A_PASS <= w.count; edge += EDGES_IN_A_PASS) {
        pass_over_edges(&w, edge, EDGES_IN_A_PASS, block, stage);
    }
    for (; edge < w.count; edge++) {
        pass_over_edges(&w, edge, 1, block, stage);
    }
    finish(&w, block, stage);
}
