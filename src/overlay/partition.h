/* Finds the pairs of edges that may meet, where trees of boxes (runs.h) cannot: between two sets of
 * long, slanted edges, such as two interleaved combs, nearly all boxes overlap. */
#ifndef SC_OVERLAY_PARTITION_H
#define SC_OVERLAY_PARTITION_H

#include "runs.h"

/* Edges, each given as a pointer to its first vertex, which the second follows at the stride. */
typedef struct sc_edge_set {
    const double **edges;
    size_t count, stride;
} sc_edge_set;

/* Visits each pair of an edge from the first set and one from the second at most once, and among
 * them all whose boxes meet and which come within the search's margin. It reorders both sets. */
void sc_partition_pairs(sc_pair_search *search, sc_edge_set first, sc_edge_set second);

#endif
