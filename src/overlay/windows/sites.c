/* The cases of the predicates in sites.h that concern a crossing of two edges. Each first tries the
 * crossing's rounded coordinates, and works from the two edges if those cannot decide. */
#include "sites.h"

#include "core/compiler.h"
#include "exact/cut.h"

/* Whether the rounded coordinate is sure to be the true one. */
static bool is_exact_on(const sc_line *edges, const sc_site *site, size_t axis) {
    if (sc_site_is_exact(site)) {
        return true;
    }
    const sc_line *a = &edges[site->crossing[0]], *b = &edges[site->crossing[1]];
    return a->u[axis] == a->v[axis] || b->u[axis] == b->v[axis];
}

void sc_round_site(const sc_line *edges, const sc_site *site, simdclip_type type, double *point) {
    const double *from = site->at;
    double cut[SIMDCLIP_MAX_DIMENSIONS];
    if (!sc_site_is_exact(site)) {
        const sc_line *a = &edges[site->crossing[0]], *b = &edges[site->crossing[1]];
        const sc_segment segment = {{a->u[0], a->u[1]}, {a->v[0], a->v[1]}, 2, type};
        from = sc_cut_point(&segment, &(sc_cut){.boundary = sc_edge(b->u, b->v)}, cut);
    }
    point[0] = from[0];
    point[1] = from[1];
}

sc_site sc_crossing_site(const sc_line *edges, uint32_t first, uint32_t second) {
    sc_site site = {.crossing = {first < second ? first : second, first < second ? second : first}};
    sc_round_site(edges, &site, SIMDCLIP_F64, site.at);
    /* A horizontal and a vertical edge cross at two coordinates of the input. */
    return is_exact_on(edges, &site, 0) && is_exact_on(edges, &site, 1) ? sc_exact_site(site.at)
                                                                        : site;
}

/* A coordinate as a fraction. The crossing is at side / fall of the way along its first edge, as in
 * exact/cut.c. */
SC_NO_INLINE void find_fraction(const sc_line *edges, const sc_site *site, size_t axis,
                                sc_big *numerator, sc_big *fall) {
    if (is_exact_on(edges, site, axis)) {
        sc_big_set(numerator, site->at[axis]);
        sc_big_set(fall, 1);
        return;
    }
    const sc_line *a = &edges[site->crossing[0]], *b = &edges[site->crossing[1]];
    SC_BIG(side, 2);
    SC_BIG(factor, 1);
    SC_BIG(base, 3);
    SC_BIG(step, 3);
    sc_cross_big(&side, b->u, b->v, b->u, a->u);
    sc_cross_big(fall, b->u, b->v, a->v, a->u);
    sc_big_set(&factor, a->u[axis]);
    sc_big_multiply(&base, &factor, fall);
    sc_big_difference(&factor, a->v[axis], a->u[axis]);
    sc_big_multiply(&step, &factor, &side);
    sc_big_add(numerator, &base, &step);
}

int sc_compare_tied_sites(const sc_line *edges, const sc_site *a, const sc_site *b, size_t axis) {
    if ((a->crossing[0] == b->crossing[0] && a->crossing[1] == b->crossing[1]) ||
        (is_exact_on(edges, a, axis) && is_exact_on(edges, b, axis))) {
        return 0;
    }
    SC_BIG(a_numerator, 3);
    SC_BIG(a_fall, 2);
    SC_BIG(b_numerator, 3);
    SC_BIG(b_fall, 2);
    SC_BIG(left, 5);
    SC_BIG(right, 5);
    find_fraction(edges, a, axis, &a_numerator, &a_fall);
    find_fraction(edges, b, axis, &b_numerator, &b_fall);
    sc_big_multiply(&left, &a_numerator, &b_fall);
    sc_big_multiply(&right, &b_numerator, &a_fall);
    return sc_big_compare(&left, &right) * a_fall.sign * b_fall.sign;
}

int sc_crossing_site_side(const sc_line *edges, uint32_t edge, const sc_site *site) {
    if (edge == site->crossing[0] || edge == site->crossing[1]) {
        return 0;
    }
    /* Moving the point by d on each axis changes the cross product by at most d times the edge's
     * extent. The tolerance is twice that d, which covers the roundings here. */
    const double *u = edges[edge].u, *v = edges[edge].v;
    const double extent = fabs(v[0] - u[0]) + fabs(v[1] - u[1]);
    double error;
    const double cross = sc_cross_estimate(u, v, u, site->at, &error);
    if (fabs(cross) > error + extent * sc_rounding_tolerance(SIMDCLIP_F64, site->at)) {
        return sc_sign(cross);
    }
    return sc_crossing_side(u, v,
                            (const sc_line[]){edges[site->crossing[0]], edges[site->crossing[1]]});
}
