/* Skala's O(lg N) clipping (1994) of segments to a convex polygon. Each lane bisects its own chain
 * of vertices to find one across the line, and then each half to find the two crossed edges. A step
 * depends on the vertices that the last one chose, so several vectors take turns to hide the
 * latency. Vertex numbers are held as reals, and the stage is the buffer that holds segments
 * between passes.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/convex_skala_1994.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "edge_sides.h"
#include "parametric.h"
#include "vertex_signs.h"

enum { TURNS = 4, GROUP_ROWS = TURNS * LANES };

/* The chain of each line that crosses the polygon travels in the stage's unused columns. */
enum { FIRST = SC_Z0, LAST = SC_Z1, MIDDLE = SC_W0 };

/* For each lane, the vertex with this number and the next one. The window's arrays go round twice.
 */
SC_INLINE vends edge_from(const vregion *w, vreal number, bool small) {
    if (small) {
        return (vends){flat(v_lookup(w->x, number), v_lookup(w->y, number)),
                       flat(v_lookup(w->x + 1, number), v_lookup(w->y + 1, number))};
    }
    int32_t at[LANES];
    vreal x[2], y[2];
    v_store_integers(at, number);
    v_load_listed_pairs(w->x, 1, (const uint32_t *)at, x);
    v_load_listed_pairs(w->y, 1, (const uint32_t *)at, y);
    return (vends){flat(x[0], y[0]), flat(x[1], y[1])};
}

SC_INLINE vreal height(line_equation p, vpoint v) {
    return p.a * (v.x - p.origin.x) + p.b * (v.y - p.origin.y);
}

SC_INLINE vreal halfway(vreal i, vreal j) { return v_floor((i + j) * (real)0.5); }

/* A segment's line, with its sign turned so that the value at the chain's start is positive. */
typedef struct oriented_line {
    line_equation p;
    vreal start;
    vmask turned, is_point;
} oriented_line;

SC_INLINE oriented_line orient(const vregion *w, vends s, vmask live) {
    const line_equation p = line_through(vertex(w, 0), s.a, difference(s.b, s.a));
    vreal start = v_zero(), f = value_at(p, vertex(w, 0));
    vmask on_line = m_and(live, is_zero(f));
    for (size_t i = 1; i < 3 && m_any(on_line); i++) {
        start = v_select(on_line, start + 1, start);
        f = v_select(on_line, value_at(p, vertex(w, i)), f);
        on_line = m_and(on_line, is_zero(f));
    }
    const vmask turned = is_negative(f);
    const vreal sign = v_select(turned, v_splat(-1), v_splat(1));
    return (oriented_line){{p.origin, sign * p.a, sign * p.b, sign * p.c}, start, turned, on_line};
}

typedef struct search {
    line_equation p;
    vreal first, middle, last, at_first;
    vmask rises_from_first, open, found;
} search;

SC_INLINE search begin_search(const vregion *w, vends s, vmask live, bool small) {
    const oriented_line line = orient(w, s, live);
    const vends edge = m_any(is_positive(line.start)) ? edge_from(w, line.start, small)
                                                      : (vends){vertex(w, 0), vertex(w, 1)};
    const vreal at_first = height(line.p, edge.a);
    return (search){line.p,
                    line.start,
                    line.start,
                    line.start + (real)(int)w->count,
                    at_first,
                    v_gt(height(line.p, edge.b), at_first),
                    m_and_not(live, line.is_point),
                    line.is_point};
}

/* A lane that has found its vertex keeps its chain, and so finds the same again. */
SC_INLINE void halve_chain(const vregion *w, search *c, bool small) {
    c->middle = halfway(c->first, c->last);
    const vends edge = edge_from(w, c->middle, small);
    const vreal at_middle = height(c->p, edge.a);
    const vmask across = m_and(c->open, v_le(at_middle + c->p.c, v_zero()));
    const vmask rises = v_gt(height(c->p, edge.b), at_middle);
    /* Whether the lowest vertex lies after the middle: see the scalar reference. */
    const vmask later = m_select(v_lt(c->at_first, at_middle), c->rises_from_first, m_not(rises));
    const vmask goes_on = m_and_not(c->open, across), moves_first = m_and(goes_on, later);
    c->found = m_or(c->found, across);
    c->first = v_select(moves_first, c->middle, c->first);
    c->last = v_select(m_and_not(goes_on, later), c->middle, c->last);
    c->at_first = v_select(later, at_middle, c->at_first);
    c->rises_from_first = m_select(later, rises, c->rises_from_first);
    c->open = m_and(goes_on, v_ge(c->last - c->first, v_splat(2)));
}

/* Keeps in the stage the segments whose lines cross the polygon, and the points. */
SC_INLINE void find_vertices_across(const vregion *w, sc_stage *stage, bool small) {
    const size_t given = stage->count;
    size_t count = 0;
    for (size_t row = 0; row < given; row += GROUP_ROWS) {
        const size_t left = (given - row + LANES - 1) / LANES, turns = left < TURNS ? left : TURNS;
        search searches[TURNS];
        for (size_t i = 0; i < turns; i++) {
            const size_t at = row + i * LANES;
            searches[i] =
                begin_search(w, load_ends(stage, at, SC_CONVEX), lanes_within(at, given), small);
        }
        for (size_t length = w->count; length >= 2; length = (length + 1) / 2) {
            for (size_t i = 0; i < turns; i++) {
                halve_chain(w, &searches[i], small);
            }
        }
        for (size_t i = 0; i < turns; i++) {
            const search *c = &searches[i];
            const vends s = load_ends(stage, row + i * LANES, SC_CONVEX);
            const vsegment with_chain = {{s.a.x, s.a.y, c->first, c->middle},
                                         {s.b.x, s.b.y, c->last, c->middle}};
            const vreal rows = v_load(stage->column[SC_ROW] + row + i * LANES);
            count = pack_into_stage(stage, count, &with_chain, 4, rows, c->found);
        }
    }
    pack_into_stage(stage, count, &(vsegment){0}, 4, v_zero(), m_all_lanes());
    stage->count = count;
}

/* A vertex with a positive value, and one without. */
typedef struct bracket {
    vreal above, across;
} bracket;

/* Neighbours stay as they are, since their middle is one of them. */
SC_INLINE void halve_bracket(const vregion *w, line_equation p, bracket *b, bool small) {
    const vreal middle = halfway(b->above, b->across);
    const vmask is_across = v_le(value_at(p, edge_from(w, middle, small).a), v_zero());
    b->above = v_select(is_across, b->above, middle);
    b->across = v_select(is_across, middle, b->across);
}

SC_INLINE vreal t_between(line_equation p, vends s, vpoint above, vpoint across) {
    const vpoint d = difference(s.b, s.a);
    const vreal f = value_at(p, across), share = f / (f - value_at(p, above));
    const vpoint reach = advance(difference(across, s.a), share, difference(above, across));
    const vmask wide = v_le(v_abs(d.y), v_abs(d.x));
    return v_select(wide, reach.x, reach.y) / v_select(wide, d.x, d.y);
}

SC_INLINE vmask cut_at_edges(const vregion *w, vends *s, const oriented_line *line,
                             const bracket *halves, vmask live, bool small) {
    const vends given = *s;
    const vends falling = edge_from(w, halves[0].above, small);
    const vends rising = edge_from(w, halves[1].across, small);
    const vreal early = t_between(line->p, given, falling.a, falling.b);
    const vreal late = t_between(line->p, given, rising.b, rising.a);
    const vinterval t = {v_max(v_select(line->turned, late, early), v_zero()),
                         v_min(v_select(line->turned, early, late), v_splat(1))};
    vmask visible = cut_unless_empty(s, t, m_and_not(live, line->is_point));
    if (m_any(line->is_point)) {
        *s = choose_ends(line->is_point, given, *s);
        visible = m_or(visible, polygon_contains(w, given.a, line->is_point));
    }
    return enforce_guarantees(w, SC_CONVEX, given, s, visible);
}

SC_INLINE void find_edges_and_cut(const vregion *w, sc_stage *stage, bool small) {
    const size_t given = stage->count;
    size_t count = 0;
    for (size_t row = 0; row < given; row += GROUP_ROWS) {
        const size_t left = (given - row + LANES - 1) / LANES, turns = left < TURNS ? left : TURNS;
        oriented_line lines[TURNS];
        bracket halves[TURNS][2];
        for (size_t i = 0; i < turns; i++) {
            const size_t at = row + i * LANES;
            const vreal middle = v_load(stage->column[MIDDLE] + at);
            lines[i] = orient(w, load_ends(stage, at, SC_CONVEX), lanes_within(at, given));
            halves[i][0] = (bracket){v_load(stage->column[FIRST] + at), middle};
            halves[i][1] = (bracket){v_load(stage->column[LAST] + at), middle};
        }
        for (size_t length = (w->count + 1) / 2; length >= 2; length = (length + 1) / 2) {
            for (size_t i = 0; i < turns; i++) {
                halve_bracket(w, lines[i].p, &halves[i][0], small);
                halve_bracket(w, lines[i].p, &halves[i][1], small);
            }
        }
        for (size_t i = 0; i < turns; i++) {
            const size_t at = row + i * LANES;
            vends s = load_ends(stage, at, SC_CONVEX);
            const vmask keep =
                cut_at_edges(w, &s, &lines[i], halves[i], lanes_within(at, given), small);
            count = pack_ends(stage, count, s, SC_CONVEX, v_load(stage->column[SC_ROW] + at), keep);
        }
    }
    close_stage(stage, count, SC_CONVEX);
}

void SC_KERNEL(convex_skala_1994)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    const vregion w = region_of(window);
    pass_over_block(window, block, stage, SC_CONVEX, every_lane, NULL);
    /* A chain may start at vertex 2. */
    if (w.count + 2 < SC_SMALL_TABLE) {
        find_vertices_across(&w, stage, true);
        find_edges_and_cut(&w, stage, true);
    } else {
        find_vertices_across(&w, stage, false);
        find_edges_and_cut(&w, stage, false);
    }
}
