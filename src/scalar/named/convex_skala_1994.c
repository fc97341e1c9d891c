/* Clips segments to a convex polygon in logarithmic time, after Skala, "O(lg N) Line Clipping
 * Algorithm in E2" (1994), rebuilt from descriptions. The chain of vertices is halved until its
 * middle lies across the line from its ends. Each half then holds one crossed edge, which bisection
 * finds. A vertex's "value" is that of the line's equation there.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "edge_sides.h"
#include "parametric.h"
#include "vertex_signs.h"

/* The line's equation at vertex i without its constant term, whose rounding would hide the
 * differences between neighbours. */
SC_INLINE real height(const region *w, line p, size_t i) {
    return p.a * (w->x[i] - p.origin.x) + p.b * (w->y[i] - p.origin.y);
}

SC_INLINE real value(const region *w, line p, size_t i) { return height(w, p, i) + p.c; }

/* Vertices `first` and `last` have positive values. */
typedef struct chain {
    size_t first, middle, last;
} chain;

/* Heights rise once and fall once round a convex polygon, so their order at the chain's start and
 * middle tells which half has the lowest vertex. False if even that one has a positive value. */
SC_INLINE bool find_vertex_across(const region *w, line p, chain *c) {
    real at_first = height(w, p, c->first);
    bool rises_from_first = height(w, p, c->first + 1) > at_first;
    while (c->last - c->first >= 2) {
        c->middle = (c->first + c->last) / 2;
        const real at_middle = height(w, p, c->middle);
        if (at_middle + p.c <= 0) {
            return true;
        }
        const bool rises = height(w, p, c->middle + 1) > at_middle;
        if (at_first < at_middle ? rises_from_first : !rises) {
            c->first = c->middle;
            at_first = at_middle;
            rises_from_first = rises;
        } else {
            c->last = c->middle;
        }
    }
    return false;
}

/* The t of the crossed edge between a vertex with a positive value and one without. */
SC_INLINE real t_between(const region *w, line p, segment s, size_t above, size_t across) {
    while (above + 1 != across && across + 1 != above) {
        const size_t middle = (above + across) / 2;
        const bool is_across = value(w, p, middle) <= 0;
        above = is_across ? above : middle;
        across = is_across ? middle : across;
    }
    const point from = vertex(w, across), d = difference(s.b, s.a);
    const real f = value(w, p, across), share = f / (f - value(w, p, above));
    const point reach = advance(difference(from, s.a), share, difference(vertex(w, above), from));
    return real_abs(d.y) <= real_abs(d.x) ? reach.x / d.x : reach.y / d.y;
}

static inline bool clip(const region *w, segment *s) {
    line p = line_through(vertex(w, 0), s->a, difference(s->b, s->a));
    /* The chain starts off the line. Three vertices are on it only if the ends are one point. */
    size_t start = 0;
    while (value(w, p, start) == 0) {
        if (++start == 3) {
            return polygon_contains(w, s->a);
        }
    }
    const bool turned = value(w, p, start) < 0;
    if (turned) {
        p = (line){p.origin, -p.a, -p.b, -p.c};
    }
    chain c = {start, start, start + w->count};
    if (!find_vertex_across(w, p, &c)) {
        return false;
    }
    const real early = t_between(w, p, *s, c.first, c.middle);
    const real late = t_between(w, p, *s, c.last, c.middle);
    return cut_unless_empty(
        s, (interval){real_max(turned ? late : early, 0), real_min(turned ? early : late, 1)});
}

void SC_KERNEL(convex_skala_1994)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_CONVEX, clip);
}
