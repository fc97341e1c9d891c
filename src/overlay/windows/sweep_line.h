/* The status of the sweep in fill_sweep.c: the lines that the sweep line crosses, from bottom to
 * top. They are held in a doubly linked list, to reach a neighbour in one step, and in a treap
 * (Seidel and Aragon, "Randomized Search Trees"), to find a place in logarithmic time. This file
 * compares nothing: the caller searches the tree, and says where a new node belongs. */
#ifndef SC_OVERLAY_WINDOWS_SWEEP_LINE_H
#define SC_OVERLAY_WINDOWS_SWEEP_LINE_H

#include "core/list.h"

#include <stdint.h>

/* All the open sections of edges that lie on one line. */
typedef struct sc_bundle {
    uint32_t edge;   /* of their edges, the one that reaches furthest */
    int32_t open;    /* how many they are */
    int32_t weight;  /* the sum of theirs */
    int32_t winding; /* the winding number just above them */
    /* 1 if the line is boundary with the filled side above it, -1 if with that side below, and 0 if
     * it is no boundary. */
    int32_t boundary;
    uint32_t section, level; /* only while the boundary is traced; see fill_sweep.c */
} sc_bundle;

enum { SC_BELOW, SC_ABOVE };

/* Links are indices of nodes. Node 0 is a zeroed bundle that closes the list into a cycle, and so
 * lies below the lowest node and above the highest. As a child it means that there is none. Its own
 * child SC_ABOVE is the root. */
typedef struct sc_sweep_node {
    sc_bundle bundle;
    uint32_t neighbour[2], child[2], parent, priority;
} sc_sweep_node;

/* Starts zeroed. */
typedef struct sc_sweep_line {
    sc_list nodes;
    uint32_t unused; /* the first of the removed nodes, which are linked by `parent` */
    uint64_t random;
} sc_sweep_line;

static inline sc_sweep_node *sc_sweep_node_at(const sc_sweep_line *line, uint32_t index) {
    return (sc_sweep_node *)line->nodes.items + index;
}

/* Leaves only node 0. False if memory ran out. */
bool sc_sweep_line_clear(sc_sweep_line *line);

/* Adds a node just above another, and returns it, or 0 if memory ran out. Nodes may move. */
uint32_t sc_sweep_line_insert(sc_sweep_line *line, uint32_t below);

void sc_sweep_line_remove(sc_sweep_line *line, uint32_t index);

#endif
