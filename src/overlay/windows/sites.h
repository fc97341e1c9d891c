/* Exact predicates on "sites": the points at which a sweep over a polygon window stops. A site is a
 * vertex of the window, or the point where two of its edges cross. A crossing seldom has exact
 * coordinates in doubles, so it keeps the numbers of its two edges. Those are always edges of the
 * input, and so the arithmetic never grows, however many unions a site has been through.
 *
 * `edges` is the window's array of edges. Each runs from its lesser end to its greater, in the
 * order of x and then y. */
#ifndef SC_OVERLAY_WINDOWS_SITES_H
#define SC_OVERLAY_WINDOWS_SITES_H

#include "overlay/points.h"

#define SC_NO_EDGE UINT32_MAX

typedef struct sc_site {
    double at[2];         /* rounded once to f64 */
    uint32_t crossing[2]; /* the two edges, or SC_NO_EDGE twice if `at` is exact */
} sc_site;

static inline sc_site sc_exact_site(const double *at) {
    return (sc_site){{at[0], at[1]}, {SC_NO_EDGE, SC_NO_EDGE}};
}

static inline bool sc_site_is_exact(const sc_site *site) { return site->crossing[0] == SC_NO_EDGE; }

/* For two edges that cross away from their ends. */
sc_site sc_crossing_site(const sc_line *edges, uint32_t first, uint32_t second);

/* Writes the x and y of a site, rounded once to the type. */
void sc_round_site(const sc_line *edges, const sc_site *site, simdclip_type type, double *point);

/* For sites whose rounded coordinates on the axis are equal. */
int sc_compare_tied_sites(const sc_line *edges, const sc_site *a, const sc_site *b, size_t axis);

/* Compares one coordinate. Rounding keeps order, so only a tie needs exact arithmetic. */
static inline int sc_compare_sites_on(const sc_line *edges, const sc_site *a, const sc_site *b,
                                      size_t axis) {
    if (a->at[axis] != b->at[axis]) {
        return a->at[axis] < b->at[axis] ? -1 : 1;
    }
    return sc_site_is_exact(a) && sc_site_is_exact(b) ? 0
                                                      : sc_compare_tied_sites(edges, a, b, axis);
}

/* Orders sites by x, then by y. */
static inline int sc_compare_sites(const sc_line *edges, const sc_site *a, const sc_site *b) {
    const int order = sc_compare_sites_on(edges, a, b, 0);
    return order ? order : sc_compare_sites_on(edges, a, b, 1);
}

/* 1 if the point is left of the edge's line, which is above it; -1 if right; 0 if on it. An end of
 * the edge is recognised first, because proving that zero would take multiple precision. */
static inline int sc_side_of_edge(const sc_line *edge, const double *point) {
    return sc_same_place(point, edge->v) || sc_same_place(point, edge->u)
               ? 0
               : sc_orientation(edge->u, edge->v, point);
}

/* The same for a site that is not exact, and then for any site. */
int sc_crossing_site_side(const sc_line *edges, uint32_t edge, const sc_site *site);
static inline int sc_site_side(const sc_line *edges, uint32_t edge, const sc_site *site) {
    return sc_site_is_exact(site) ? sc_side_of_edge(&edges[edge], site->at)
                                  : sc_crossing_site_side(edges, edge, site);
}

/* Orders edges by slope, with vertical ones last. Zero if they are parallel. */
static inline int sc_compare_slopes(const sc_line *a, const sc_line *b) {
    return sc_same_place(a->u, b->u) && sc_same_place(a->v, b->v)
               ? 0
               : sc_cross_sign(b->u, b->v, a->u, a->v);
}

#endif
