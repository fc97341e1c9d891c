/* Repairs what rounding did to the topology of a clipped polygon. When a crossing is rounded, its
 * edge moves slightly, and may end up on the wrong side of a nearby vertex or cross another edge.
 * The repair is to "bend" the edge: to split it and route it through that vertex, as snap rounding
 * does, but with no new point. The sweep collects the bends, applies them, and runs again.
 *
 * An edge is bent only through points of the disc that it is a diameter of. Each new edge is then
 * shorter than the old one, and no point is new, so bending comes to an end. Of two edges that
 * cross, one always has an end in the other's disc, since the quadrilateral of their four ends has
 * an angle of 90 degrees or more.
 *
 * A node is a distinct vertex. An edge's tolerance is how far rounding may have moved it from its
 * true line, and its drift is how much further earlier bends may have. */
#include "graph.h"

/* When is a crossing the input's own? Each edge lies within tolerance + drift of a stretch of its
 * true line. So if every end of two crossing edges is further from the other edge's line than twice
 * the sum of those bounds, the true stretches cross as well, and the input is invalid. Otherwise
 * the end that is nearest to the other line is bent through. That end is also the nearest to the
 * crossing, and so lies in the other edge's disc.
 *
 * Distances are measured along an axis, which overstates them by a factor of up to the square root
 * of 2. The test therefore needs at least 3 times the sum of the drifts, and 6 times the larger
 * tolerance. Any larger factor is also right, and only repairs more invalid input. */
enum { MOST_DRIFTS = 3, MOST_TOLERANCES = 32 };

typedef struct bend {
    uint32_t edge, node;
    double along[2]; /* sorts the bends of one edge from its start to its end */
    double tolerance;
    double distance; /* how far it takes the edge beyond where rounding may have left it */
} bend;

static bool in_disc(const sc_graph *graph, const sc_graph_edge *edge, uint32_t node) {
    const double *point = graph->nodes[node];
    return node != edge->node[0] && node != edge->node[1] &&
           sc_dot_sign(point, edge->vertex[0], point, edge->vertex[1]) <= 0;
}

static size_t longer_axis(const double *a, const double *b) {
    return fabs(b[1] - a[1]) > fabs(b[0] - a[0]);
}

static void note_bend(sc_graph *graph, uint32_t edge, uint32_t node, double tolerance,
                      double distance) {
    SC_APPEND(graph->work, bends, bend, {edge, node, .tolerance = tolerance, .distance = distance});
}

bool sc_bend_if_passed(sc_graph *graph, uint32_t index, uint32_t node) {
    const sc_graph_edge *edge = sc_edge_at(graph, index);
    const double *a = edge->vertex[0], *b = edge->vertex[1], *point = graph->nodes[node];
    const sc_box box = sc_box_around(a, b);
    if (edge->tolerance == 0 || sc_box_outcode(&box, point)) {
        return false;
    }
    const int true_side = sc_orientation(edge->line[0], edge->line[1], point) *
                          sc_dot_sign(a, b, edge->line[0], edge->line[1]);
    if (true_side == sc_orientation(a, b, point)) {
        return false;
    }
    /* The node lies between the edge and its true line, so the edge gets no further from that. */
    note_bend(graph, index, node, edge->tolerance, 0);
    return true;
}

/* The point's distance from the edge's line, measured along the axis on which the edge is shorter.
 * It needs exact arithmetic, since it is about the size of a rounding error. */
static double distance_from(const sc_graph_edge *edge, const double *point) {
    const double *a = edge->vertex[0], *b = edge->vertex[1];
    const size_t axis = longer_axis(a, b);
    SC_BIG(cross, 2);
    SC_BIG(length, 1);
    sc_cross_big(&cross, a, b, a, point);
    sc_big_difference(&length, b[axis], a[axis]);
    return fabs(sc_big_divide(&cross, &length, SIMDCLIP_F64));
}

uint32_t sc_bend_either(sc_graph *graph, uint32_t first, uint32_t second) {
    const uint32_t pair[] = {first, second};
    const double tolerance =
        sc_larger(sc_edge_at(graph, first)->tolerance, sc_edge_at(graph, second)->tolerance);
    const double drift = sc_edge_at(graph, first)->drift + sc_edge_at(graph, second)->drift;
    double least = MOST_TOLERANCES * tolerance + MOST_DRIFTS * drift;
    uint32_t bent = SC_NONE, through = SC_NONE;
    for (size_t i = 0; i < 4 && tolerance > 0; i++) {
        const sc_graph_edge *edge = sc_edge_at(graph, pair[i / 2]);
        const uint32_t node = sc_edge_at(graph, pair[1 - i / 2])->node[i % 2];
        const double distance =
            in_disc(graph, edge, node) ? distance_from(edge, graph->nodes[node]) : INFINITY;
        if (distance < least) {
            least = distance;
            bent = pair[i / 2];
            through = node;
        }
    }
    if (bent != SC_NONE) {
        note_bend(graph, bent, through, tolerance, least);
    }
    return bent;
}

static int compare_bends(const void *first, const void *second) {
    const bend *a = first, *b = second;
    const int order = a->edge != b->edge ? sc_compare_counts(a->edge, b->edge)
                                         : sc_compare_places(a->along, b->along);
    return order                          ? order
           : a->tolerance != b->tolerance ? sc_compare(a->tolerance, b->tolerance)
                                          : sc_compare(a->distance, b->distance);
}

/* Replaces one edge by a path through the nodes of its bends, which are in order along it. */
static void bend_edge(sc_graph *graph, const bend *bends, size_t count) {
    const sc_graph_edge whole = *sc_edge_at(graph, bends->edge);
    sc_graph_edge rest = whole;
    for (size_t i = 0; i < count; i++) {
        rest.drift = sc_larger(rest.drift, whole.drift + bends[i].distance);
    }
    for (size_t i = 0; i < count; i++) {
        /* The edge may have been split since the bend was noted. */
        if (bends[i].node == rest.node[0] || !in_disc(graph, &whole, bends[i].node)) {
            continue;
        }
        if (rest.tolerance == 0) {
            memcpy(rest.line, whole.vertex, sizeof rest.line);
        }
        rest.tolerance = sc_larger(rest.tolerance, bends[i].tolerance);
        sc_graph_edge start = rest;
        start.node[1] = rest.node[0] = bends[i].node;
        start.vertex[1] = rest.vertex[0] = graph->nodes[bends[i].node];
        sc_edge_make_rising(&start);
        SC_APPEND(graph->work, sweep_edges, sc_graph_edge, start);
    }
    sc_edge_make_rising(&rest);
    *sc_edge_at(graph, bends->edge) = rest;
}

void sc_apply_bends(sc_graph *graph) {
    bend *bends = graph->work->bends.items;
    const size_t count = graph->work->bends.count;
    for (size_t i = 0; i < count; i++) {
        const sc_graph_edge *edge = sc_edge_at(graph, bends[i].edge);
        const double *a = edge->vertex[0], *b = edge->vertex[1],
                     *point = graph->nodes[bends[i].node];
        for (size_t k = 0, axis = longer_axis(a, b); k < 2; k++, axis = 1 - axis) {
            bends[i].along[k] = a[axis] <= b[axis] ? point[axis] : -point[axis];
        }
    }
    /* Two bends that compare equal are the same in every member. */
    sc_sort(graph->work->call->task, bends, count, sizeof *bends, compare_bends);
    for (size_t first = 0, past = 0; first < count && sc_area_continues(graph->work, 4);
         first = past) {
        while (past < count && bends[past].edge == bends[first].edge) {
            past++;
        }
        bend_edge(graph, bends + first, past - first);
    }
}
