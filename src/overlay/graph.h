/* The edges that a sweep works on. A node is a distinct point; nodes are numbered by x, then y. */
#ifndef SC_OVERLAY_GRAPH_H
#define SC_OVERLAY_GRAPH_H

#include "work.h"

typedef struct sc_graph_edge {
    uint32_t node[2];        /* rising */
    const double *vertex[2]; /* at those nodes, with this edge's own attributes */
    const double *line[2];   /* as in a chain */
    double slack;
    int32_t weight; /* how much the winding number rises from below to above; 0 once it is gone */
    bool clockwise; /* whether its part's shell was */

    /* What the sweep finds. */
    int32_t winding; /* below it */
    uint32_t under;  /* the nearest edge of the boundary below its start */
    uint32_t next;   /* the edge after it on the boundary, with the filled side on the left */

    uint32_t sibling;  /* the next edge that starts at its node */
    uint32_t child[2]; /* in the tree of the edges that the sweep line meets */
} sc_graph_edge;

typedef struct sc_graph {
    sc_area_work *work;
    sc_fill fill;
    const double **nodes;
    uint32_t node_count;
} sc_graph;

static inline sc_graph_edge *sc_edge_at(const sc_graph *graph, size_t index) {
    return (sc_graph_edge *)graph->work->sweep_edges.items + index;
}

static inline void sc_edge_make_rising(sc_graph_edge *edge) {
    if (edge->node[0] > edge->node[1]) {
        const sc_graph_edge was = *edge;
        for (size_t end = 0; end < 2; end++) {
            edge->node[end] = was.node[1 - end];
            edge->vertex[end] = was.vertex[1 - end];
        }
        edge->weight = -was.weight;
    }
}

static inline bool sc_is_filled(const sc_graph *graph, int32_t winding) {
    return graph->fill == SC_FILL_ODD ? winding % 2 != 0 : winding > 0;
}

/* Whether the boundary follows the edge from node[0] to node[1]. */
static inline bool sc_filled_above(const sc_graph *graph, const sc_graph_edge *edge) {
    return sc_is_filled(graph, edge->winding + edge->weight);
}

static inline bool sc_is_boundary(const sc_graph *graph, const sc_graph_edge *edge) {
    return sc_is_filled(graph, edge->winding) != sc_filled_above(graph, edge);
}

/* graph.c. False if memory ran out. */
bool sc_graph_build(sc_graph *graph, const sc_share *shares, size_t count);

/* bends.c. A bend leads an edge through a node beside it. It is only noted until it is applied. */
void sc_bend_if_passed(sc_graph *graph, uint32_t index, uint32_t node);
/* For two edges that cross. Returns the one that is not bent, or SC_NONE if neither may be. */
uint32_t sc_bend_either(sc_graph *graph, uint32_t first, uint32_t second);
void sc_apply_bends(sc_graph *graph);

/* faces.c. Appends the loops of a graph that has been swept with no bend. */
void sc_trace_faces(sc_graph *graph);

#endif
