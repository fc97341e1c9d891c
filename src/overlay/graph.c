/* Builds the planar graph for the sweep, from loops (candidate rings) that may touch or overlap.
 * Every edge of a loop becomes an edge of the graph, and equal points become one node. Nodes are
 * numbered by x and then by y. Each edge is stored from its lower node to its higher one, with a
 * weight of 1 if that is its loop's direction and -1 if not. A "clipped part" is the set of loops
 * that came from one polygon of the input. */
#include "graph.h"

#include "nesting.h"

typedef struct corner {
    double place[2];
    uint32_t edge, previous; /* the edges from it and to it */
} corner;

static int compare_corners(const void *first, const void *second) {
    const corner *a = first, *b = second;
    const int order = sc_compare_places(a->place, b->place);
    return order ? order : sc_compare_counts(a->edge, b->edge);
}

/* Appends a loop's edges in its own direction. Until the sweep, an edge's `next` holds the edge
 * before it, which number_nodes needs. */
static void add_loop(sc_graph *graph, const sc_loop *loop, bool clockwise) {
    sc_area_work *work = graph->work;
    const size_t first = work->sweep_edges.count;
    for (size_t i = loop->first_chain; i < loop->past_chain; i++) {
        const sc_chain *chain = sc_chain_at(work, i);
        for (size_t k = 0; k < chain->run->edges && sc_area_continues(work, 1); k++) {
            SC_APPEND(work, sweep_edges, sc_graph_edge,
                      {.vertex = {sc_chain_vertex(chain, k), sc_chain_vertex(chain, k + 1)},
                       .line = {chain->line[0], chain->line[1]},
                       .tolerance = chain->tolerance,
                       .clockwise = clockwise,
                       .next = (uint32_t)work->sweep_edges.count - 1});
        }
    }
    if (work->sweep_edges.count > first) {
        sc_edge_at(graph, first)->next = (uint32_t)work->sweep_edges.count - 1;
    }
}

/* Sorts the starting points of the edges, and gives equal ones the same node. */
static bool number_nodes(sc_graph *graph) {
    sc_arena *arena = &graph->work->arena;
    const uint32_t count = (uint32_t)graph->work->sweep_edges.count;
    graph->nodes = sc_arena_take(arena, count, sizeof(const double *));
    const sc_arena_place before = arena->place;
    corner *corners = sc_arena_take(arena, count, sizeof *corners);
    if (arena->failed) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        const sc_graph_edge *edge = sc_edge_at(graph, i);
        corners[i] = (corner){{edge->vertex[0][0], edge->vertex[0][1]}, i, edge->next};
    }
    sc_sort(graph->work->call->task, corners, count, sizeof *corners, compare_corners);
    if (!sc_area_continues(graph->work, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        sc_graph_edge *edge = sc_edge_at(graph, corners[i].edge);
        if (i == 0 || !sc_same_place(corners[i - 1].place, corners[i].place)) {
            graph->nodes[graph->node_count++] = edge->vertex[0];
        }
        edge->node[0] = sc_edge_at(graph, corners[i].previous)->node[1] = graph->node_count - 1;
    }
    arena->place = before;
    return true;
}

bool sc_graph_build(sc_graph *graph, const sc_clipped_part *clipped_parts, size_t count) {
    sc_area_work *work = graph->work;
    work->sweep_edges.count = 0;
    for (const sc_clipped_part *clipped = clipped_parts; clipped < clipped_parts + count;
         clipped++) {
        const bool clockwise = sc_part_winding(work, clipped->part) < 0;
        for (size_t loop = clipped->first_loop; loop < clipped->past_loop; loop++) {
            add_loop(graph, sc_loop_at(work, loop), clockwise);
        }
    }
    if (!number_nodes(graph)) {
        return false;
    }
    for (size_t i = 0; i < work->sweep_edges.count; i++) {
        sc_graph_edge *edge = sc_edge_at(graph, i);
        edge->weight = edge->node[0] != edge->node[1];
        sc_edge_make_rising(edge);
    }
    return true;
}
