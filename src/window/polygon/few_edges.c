/* Lays out the edges of a small polygon window (at most 64 edges and 16 parts) for the vector
 * kernels that test every edge against several segments at once, with no index. Each edge gets its
 * ends and the equation of its line, measured from the polygon's centre to keep rounding errors
 * small. Bit masks mark where rings start and parts end. A polygon that does not qualify is left
 * with a count of 0, and its tree is used. */
#include "polygon.h"

#include <math.h>

static bool same_point(const double *a, const double *b) { return a[0] == b[0] && a[1] == b[1]; }

/* Whether an edge with length starts where this one does, here or later. */
static bool starts_longer_edge(const sc_polygon_edge *edge, const sc_polygon_edge *past) {
    for (const sc_polygon_edge *next = edge; next < past; next++) {
        if (same_point(next->u, edge->u) && !same_point(next->u, next->v)) {
            return true;
        }
    }
    return false;
}

/* The type is a constant where this is inlined. */
SC_INLINE void add_edge(simdclip_type type, const sc_polygon_edge *edge, sc_few_edges *few) {
    const double dx = edge->v[0] - edge->u[0], dy = edge->v[1] - edge->u[1];
    const double length = fabs(dx) + fabs(dy);
    double terms[SC_EDGE_TERMS];
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        terms[SC_U_X + axis] = sc_round_to(type, edge->u[axis] - few->centre[axis]);
        terms[SC_V_X + axis] = sc_round_to(type, edge->v[axis] - few->centre[axis]);
        terms[SC_NORMAL_X + axis] = sc_round_to(type, (axis ? dx : -dy) / length);
        const double reach = fabs(terms[SC_V_X + axis]);
        few->reach = reach > few->reach ? reach : few->reach;
        sc_store_as(type, (void *)few->ends, 4 * few->count + axis, edge->u[axis]);
        sc_store_as(type, (void *)few->ends, 4 * few->count + 2 + axis, edge->v[axis]);
    }
    terms[SC_OFFSET] = -(terms[SC_NORMAL_X] * terms[SC_U_X] + terms[SC_NORMAL_Y] * terms[SC_U_Y]);
#pragma GCC unroll 8
    for (size_t i = 0; i < SC_EDGE_TERMS; i++) {
        sc_store_as(type, few->terms, SC_EDGE_TERMS * few->count + i, terms[i]);
    }
    few->part[few->count++] = (uint8_t)edge->part;
}

void sc_polygon_list_few_edges(simdclip_polygon *polygon) {
    const sc_box *box = &polygon->box;
    const size_t total = polygon->edge_count;
    const double most = polygon->type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
    const double extent = (box->high[0] - box->low[0]) + (box->high[1] - box->low[1]);
    if (polygon->edges[total - 1].part >= SC_FEW_PARTS || extent > most / 4) {
        return;
    }
    sc_few_edges *few = &polygon->few;
    few->ends = (const double *)few->terms + total * SC_EDGE_TERMS;
    for (size_t axis = 0; axis < 2; axis++) {
        few->centre[axis] = sc_round_to(polygon->type, box->low[axis] / 2 + box->high[axis] / 2);
    }
    const sc_polygon_edge *previous = NULL;
    bool lone_point = false;
    for (const sc_polygon_edge *edge = polygon->edges; edge < polygon->edges + total; edge++) {
        if (same_point(edge->u, edge->v)) {
            /* A ring that is a mere point can still be touched, which these tests would not see. */
            lone_point |= !(previous && same_point(previous->v, edge->u)) &&
                          !starts_longer_edge(edge, polygon->edges + total);
            continue;
        }
        const uint64_t bit = UINT64_C(1) << few->count;
        if (!previous || !same_point(previous->v, edge->u)) {
            few->starts_ring |= bit;
        }
        if (previous && previous->part == edge->part) {
            few->ends_part &= ~(bit >> 1);
        }
        few->ends_part |= bit;
        if (polygon->type == SIMDCLIP_F32) {
            add_edge(SIMDCLIP_F32, edge, few);
        } else {
            add_edge(SIMDCLIP_F64, edge, few);
        }
        previous = edge;
    }
    few->count = lone_point ? 0 : few->count;
}
