/* Lays out the edges of a small polygon window (at most 64 edges and 16 parts) for the vector
 * kernels that test every edge against several segments at once, with no index. Each edge gets its
 * ends and the equation of its line, measured from the polygon's centre to keep rounding errors
 * small. Bit masks mark where rings start and parts end. A polygon that does not qualify is left
 * with a count of 0, and its tree is used. */
#include "polygon.h"

#include <math.h>
#include <stdlib.h>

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

static void add_edge(simdclip_type type, const sc_polygon_edge *edge, sc_few_edges *few) {
    const double dx = edge->v[0] - edge->u[0], dy = edge->v[1] - edge->u[1];
    const double length = fabs(dx) + fabs(dy);
    double terms[SC_EDGE_TERMS];
    for (size_t axis = 0; axis < 2; axis++) {
        terms[SC_U_X + axis] = sc_round_to(type, edge->u[axis] - few->centre[axis]);
        terms[SC_V_X + axis] = sc_round_to(type, edge->v[axis] - few->centre[axis]);
        terms[SC_NORMAL_X + axis] = sc_round_to(type, (axis ? dx : -dy) / length);
        few->reach = fmax(few->reach, fabs(terms[SC_V_X + axis]));
        sc_store_as(type, (void *)few->ends, 4 * few->count + axis, edge->u[axis]);
        sc_store_as(type, (void *)few->ends, 4 * few->count + 2 + axis, edge->v[axis]);
    }
    terms[SC_OFFSET] = -(terms[SC_NORMAL_X] * terms[SC_U_X] + terms[SC_NORMAL_Y] * terms[SC_U_Y]);
    for (size_t i = 0; i < SC_EDGE_TERMS; i++) {
        sc_store_as(type, few->terms, SC_EDGE_TERMS * few->count + i, terms[i]);
    }
    few->part[few->count++] = (uint8_t)edge->part;
}

bool sc_polygon_list_few_edges(simdclip_polygon *polygon) {
    const sc_box *box = &polygon->box;
    const size_t total = polygon->edge_count;
    const double most = polygon->type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
    const double extent = (box->high[0] - box->low[0]) + (box->high[1] - box->low[1]);
    if (total > SC_FEW_EDGES || polygon->edges[total - 1].part >= SC_FEW_PARTS ||
        extent > most / 4) {
        return true;
    }
    sc_few_edges *few = &polygon->few;
    double *storage = few->terms = calloc(total * (SC_EDGE_TERMS + 4), sizeof *storage);
    if (!storage) {
        return false;
    }
    few->ends = storage + total * SC_EDGE_TERMS;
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
        add_edge(polygon->type, edge, few);
        previous = edge;
    }
    few->count = lone_point ? 0 : few->count;
    return true;
}
