/* The nodes of a packed tree of boxes. They lie level after level, from the bottom up. */
#ifndef SC_INDEX_NODES_H
#define SC_INDEX_NODES_H

#include "geometry/box.h"

enum { SC_FAN_OUT = 8, SC_MOST_LEVELS = 12 };

/* The boxes of the children, by axis. A child that does not exist has NaN bounds. */
typedef struct sc_node {
    double low[2][SC_FAN_OUT], high[2][SC_FAN_OUT];
} sc_node;

static inline sc_box sc_child_box(const sc_node *node, size_t i) {
    return (sc_box){{node->low[0][i], node->low[1][i]}, {node->high[0][i], node->high[1][i]}};
}

/* The child is counted along the level that starts at `nodes`. */
static inline void sc_set_child_box(sc_node *nodes, size_t child, const sc_box *box) {
    for (size_t axis = 0; axis < 2; axis++) {
        nodes[child / SC_FAN_OUT].low[axis][child % SC_FAN_OUT] = box->low[axis];
        nodes[child / SC_FAN_OUT].high[axis][child % SC_FAN_OUT] = box->high[axis];
    }
}

/* A box, or, unless `step` is zero, the part in it of the line through `origin`. */
typedef struct sc_query {
    sc_box box;
    double origin[2], step[2];
} sc_query;

static inline sc_query sc_query_along(const double *a, const double *b) {
    return (sc_query){sc_box_around(a, b), {a[0], a[1]}, {b[0] - a[0], b[1] - a[1]}};
}

/* Bit i is clear only if child i of the node is sure to miss the query, and set only if their
 * boxes meet. The tree is f64 for either type. */
typedef unsigned sc_node_kernel(const sc_node *node, const sc_query *query);

/* The scalar reference, which preparation uses too. */
sc_node_kernel sc_near_children;

#endif
