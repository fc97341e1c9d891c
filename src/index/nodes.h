/* One node of the packed R-tree (box_tree.h), and the query that it is tested against. The boxes of
 * a node's eight children are stored by coordinate, so that a vector kernel can test them all at
 * once. This is a header of its own because the kernels need nothing else of the tree. */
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

/* `nodes` is the start of a level, and the child is counted along that whole level. */
static inline void sc_set_child_box(sc_node *nodes, size_t child, const sc_box *box) {
    for (size_t axis = 0; axis < 2; axis++) {
        nodes[child / SC_FAN_OUT].low[axis][child % SC_FAN_OUT] = box->low[axis];
        nodes[child / SC_FAN_OUT].high[axis][child % SC_FAN_OUT] = box->high[axis];
    }
}

/* What to search for: a box, or, if `step` is not zero, the section within that box of the line
 * through `origin` in the direction `step`. */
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
