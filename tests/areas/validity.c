/* Checks a multipolygon against the validity rules of OGC Simple Features. It is exact, tries every
 * pair of edges, and shares no code with the library. */
#include "areas.h"
#include "support/rational.h"

#include <math.h>

typedef struct edge {
    const double *a, *b;
    size_t ring;
    double low[2], high[2];
} edge;

typedef struct ring {
    const edge *first, *past; /* its edges that have length */
    size_t part;
    bool is_hole;
    size_t parent; /* in a union-find forest of the rings that touches connect */
} ring;

/* A point at which a ring touches another of its part. */
typedef struct touch {
    const double *at;
    size_t ring;
} touch;

typedef struct figure {
    edge *edges;
    ring *rings;
    touch *touches;
    size_t edge_count, ring_count, touch_count;
} figure;

/* Whether the area that is being checked has a point that misses a line by under 2^-90, relatively.
 */
static bool saw_near_tie;

static bool same_point(const double *a, const double *b) { return a[0] == b[0] && a[1] == b[1]; }

/* 1 if p is left of the line from a to b, -1 if it is right of it, and 0 if it is on it. */
static int side_of(const double *a, const double *b, const double *p) {
    const double left = (b[0] - a[0]) * (p[1] - a[1]), right = (b[1] - a[1]) * (p[0] - a[0]);
    /* This is far above any rounding error, and the comparison is false after an overflow. */
    if (fabs(left - right) > 1e-14 * (fabs(left) + fabs(right)) + 1e-300) {
        return left > right ? 1 : -1;
    }
    if (same_point(p, a) || same_point(p, b)) {
        return 0;
    }
    const size_t mark = mark_rationals();
    mpq_srcptr x = rational(a[0]), y = rational(a[1]);
    mpq_ptr first = times(minus(rational(b[0]), x), minus(rational(p[1]), y));
    mpq_ptr cross = minus(first, times(minus(rational(b[1]), y), minus(rational(p[0]), x)));
    const int side = mpq_sgn(cross);
    mpq_abs(first, first);
    mpq_abs(cross, cross);
    saw_near_tie |= side && mpq_cmp(cross, times(first, rational(0x1p-90))) < 0;
    release_rationals(mark);
    return side;
}

/* Whether the ring encloses the point a tiny step from p towards q, which must not lie on it. */
static bool encloses(const ring *r, const double *p, const double *q) {
    bool odd = false;
    for (const edge *e = r->first; e < r->past; e++) {
        const bool a_above = e->a[1] > p[1] || (e->a[1] == p[1] && q[1] < p[1]);
        const bool b_above = e->b[1] > p[1] || (e->b[1] == p[1] && q[1] < p[1]);
        if (a_above != b_above && e->high[0] >= p[0]) {
            const int side = side_of(e->a, e->b, p);
            odd ^= ((side ? side : side_of(e->a, e->b, q)) > 0) == b_above;
        }
    }
    return odd;
}

static bool encloses_ring(const ring *outer, const ring *inner) {
    return encloses(outer, inner->first->a, inner->first->b);
}

static const char *add_ring(figure *f, const answer *area, size_t index) {
    const size_t length = area->pieces[index].length, part = area->pieces[index].source;
    const edge *first = f->edges + f->edge_count;
    for (size_t i = 1; i < length; i++) {
        const double *a = vertex_of(area, index, i - 1), *b = vertex_of(area, index, i);
        if (!isfinite(b[0]) || !isfinite(b[1])) {
            return "a vertex is not finite";
        }
        if (!same_point(a, b)) {
            f->edges[f->edge_count++] = (edge){a,
                                               b,
                                               index,
                                               {fmin(a[0], b[0]), fmin(a[1], b[1])},
                                               {fmax(a[0], b[0]), fmax(a[1], b[1])}};
        }
    }
    const edge *past = f->edges + f->edge_count;
    f->rings[f->ring_count++] =
        (ring){first, past, part, index > 0 && area->pieces[index - 1].source == part, index};
    return past - first < 3                    ? "a ring has too few edges"
           : !same_point(first->a, past[-1].b) ? "a ring is open"
                                               : NULL;
}

static size_t root_of(const figure *f, size_t index) {
    while (f->rings[index].parent != index) {
        index = f->rings[index].parent;
    }
    return index;
}

/* Connects the ring to those of its part that touch at the point. False if it was connected to them
 * already by way of other points, since such a cycle of rings cuts the interior in two. */
static bool add_touch(figure *f, size_t own, const double *at) {
    size_t other = own;
    for (const touch *t = f->touches; t < f->touches + f->touch_count; t++) {
        if (same_point(t->at, at) && f->rings[t->ring].part == f->rings[own].part) {
            if (t->ring == own) {
                return true;
            }
            other = t->ring;
        }
    }
    f->touches[f->touch_count++] = (touch){at, own};
    const size_t own_root = root_of(f, own), other_root = root_of(f, other);
    f->rings[own_root].parent = other_root;
    return other == own || own_root != other_root;
}

/* Whether, on both sides of a touch, the edge is on the same side of the ring as its own ring's
 * start is. */
static bool stays_on_its_side(const figure *f, const edge *e, const double *at, const ring *other) {
    const bool inside = encloses_ring(other, &f->rings[e->ring]);
    return (same_point(at, e->a) || encloses(other, at, e->a) == inside) &&
           (same_point(at, e->b) || encloses(other, at, e->b) == inside);
}

static bool box_holds(const edge *e, const double *p) {
    return e->low[0] <= p[0] && p[0] <= e->high[0] && e->low[1] <= p[1] && p[1] <= e->high[1];
}

/* `e` comes before `g`. */
static const char *fault_of_pair(figure *f, const edge *e, const edge *g) {
    const double *const ends[] = {e->a, e->b, g->a, g->b}, *at = NULL;
    int sides[4];
    for (size_t i = 0; i < 4; i++) {
        const edge *other = i < 2 ? g : e;
        sides[i] = side_of(other->a, other->b, ends[i]);
        if (sides[i] == 0 && box_holds(other, ends[i])) {
            if (at && !same_point(at, ends[i])) {
                return "edges overlap";
            }
            at = ends[i];
        }
    }
    if (!at) {
        return sides[0] * sides[1] < 0 && sides[2] * sides[3] < 0 ? "edges cross" : NULL;
    }
    const ring *own = &f->rings[e->ring], *other = &f->rings[g->ring];
    if (own == other) {
        const bool adjacent = g == e + 1 || (e == own->first && g + 1 == own->past);
        return adjacent ? NULL : "a ring touches itself";
    }
    if (!stays_on_its_side(f, e, at, other) || !stays_on_its_side(f, g, at, own)) {
        return "rings cross at a vertex";
    }
    return own->part != other->part || (add_touch(f, e->ring, at) && add_touch(f, g->ring, at))
               ? NULL
               : "the interior is not connected";
}

static const char *fault_of_edges(figure *f) {
    const edge *past = f->edges + f->edge_count;
    for (const edge *e = f->edges; e < past; e++) {
        for (const edge *g = e + 1; g < past; g++) {
            const bool near = g->low[0] <= e->high[0] && e->low[0] <= g->high[0] &&
                              g->low[1] <= e->high[1] && e->low[1] <= g->high[1];
            const char *fault = near ? fault_of_pair(f, e, g) : NULL;
            if (fault) {
                return fault;
            }
        }
    }
    return NULL;
}

/* For rings that are known not to cross. */
static const char *fault_of_nesting(const figure *f, const ring *own) {
    bool in_other_part = false;
    for (const ring *other = f->rings; other < f->rings + f->ring_count; other++) {
        if (own->is_hole && other != own && other->part == own->part &&
            encloses_ring(other, own) == other->is_hole) {
            return other->is_hole ? "a hole is in a hole" : "a hole is outside its shell";
        }
        if (!own->is_hole && other->part != own->part) {
            if (!other->is_hole && in_other_part) {
                break;
            }
            in_other_part ^= encloses_ring(other, own);
        }
    }
    return in_other_part ? "parts overlap" : NULL;
}

const char *ogc_fault(const answer *area, bool *has_near_tie) {
    /* Touches form a forest until the last two, so there are fewer than two for each ring. */
    figure f = {.edges = test_calloc(area->vertex_count + 1, sizeof(edge)),
                .rings = test_calloc(area->count + 1, sizeof(ring)),
                .touches = test_calloc(2 * area->count + 2, sizeof(touch))};
    const char *fault = NULL;
    saw_near_tie = false;
    for (size_t i = 0; !fault && i < area->count; i++) {
        fault = add_ring(&f, area, i);
    }
    fault = fault ? fault : fault_of_edges(&f);
    for (size_t i = 0; !fault && i < f.ring_count; i++) {
        fault = fault_of_nesting(&f, &f.rings[i]);
    }
    test_free(f.edges);
    test_free(f.rings);
    test_free(f.touches);
    *has_near_tie = saw_near_tie;
    return fault;
}
