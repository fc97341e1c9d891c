/* The planar graph on which the sweep rebuilds rings that touch or overlap. graph.c builds it,
 * sweep.c finds each edge's winding number and successor, bends.c repairs the crossings that
 * rounding made, and faces.c reads off the new rings.
 *
 * A node is a distinct point. Nodes are numbered by x and then by y, which is the order of the
 * sweep, and each edge is stored from its lower node to its higher one. "Below" an edge is its
 * right side in that direction. The "boundary" is the set of edges that have a filled face on just
 * one side. */
#ifndef SC_OVERLAY_GRAPH_H
#define SC_OVERLAY_GRAPH_H

#include "work.h"

typedef struct sc_graph_edge {
    uint32_t node[2];        /* the lower number first */
    const double *vertex[2]; /* at those nodes, with this edge's own attributes */
    const double *line[2];   /* if rounding moved it: two points of its true line */
    double tolerance;        /* how far rounding may have moved it, or 0 if nothing moved it */
    double drift;            /* how much further bends may have moved it */
    int32_t weight; /* how much the winding number rises from below to above; 0 once it is gone */
    bool clockwise; /* whether the shell of its input polygon ran clockwise */

    /* What the sweep finds. */
    int32_t winding; /* the winding number just below it */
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

/* Reverses the edge if its nodes are in the wrong order. */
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

/* In graph.c. Builds the graph from the loops of some clipped parts. False if memory ran out or the
 * call was stopped. */
bool sc_graph_build(sc_graph *graph, const sc_clipped_part *clipped_parts, size_t count);

/* In bends.c. To bend an edge is to reroute it through a node beside it. Bends are collected during
 * a sweep, and applied after it.
 *
 * This bends the edge if rounding has moved it across the node, or off it, and says whether it did.
 */
bool sc_bend_if_passed(sc_graph *graph, uint32_t index, uint32_t node);
/* Bends one of two edges that cross through an end of the other. Returns the one that is bent, or
 * SC_NONE if they cross by more than rounding explains. */
uint32_t sc_bend_either(sc_graph *graph, uint32_t first, uint32_t second);
void sc_apply_bends(sc_graph *graph);

/* In faces.c. Appends the boundary to the work's loops, after a sweep that needed no bend. */
void sc_trace_faces(sc_graph *graph);

#endif
