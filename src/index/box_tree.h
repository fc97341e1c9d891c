/* A static R-tree over the boxes of any items: zones, the features of a prepared layer, or the
 * edges of a polygon. It is packed in the order of a Hilbert curve, as in Kamel and Faloutsos, "On
 * Packing R-trees". A node has eight children, whose boxes one vector kernel (`near_children`)
 * tests against a query at once. It is meant to be built once and searched often; item_tree.h is
 * for the opposite case. */
#ifndef SC_INDEX_BOX_TREE_H
#define SC_INDEX_BOX_TREE_H

#include "core/list.h"
#include "nodes.h"

#define SC_MOST_ITEMS (UINT32_MAX - 1)

/* Node i of a level has children from i * SC_FAN_OUT on the level below; level 0 has `items`. */
typedef struct sc_box_tree {
    uint32_t *items;
    size_t count;
    sc_pool *pool;
    sc_node *nodes;
    size_t level_start[SC_MOST_LEVELS], levels, node_count;
} sc_box_tree;

/* Item i has boxes[i], which may be infinite, and is left out if that is empty. False if memory ran
 * out; the tree must be freed either way. */
bool sc_box_tree_build(sc_box_tree *tree, sc_pool *pool, const sc_box *boxes, size_t count);
void sc_box_tree_free(sc_box_tree *tree);

/* For an owner that keeps its items in tree order itself, and so needs no `items`. It sets `count`
 * to at least 1, allocates the nodes, gives each item's box to sc_set_child_box, and then fills the
 * upper levels. False if memory ran out. */
bool sc_box_tree_allocate_nodes(sc_box_tree *tree);
void sc_box_tree_fill_upper_levels(sc_box_tree *tree);
/* In place of allocating, for an owner that has its own room for the nodes. */
void sc_box_tree_count_nodes(sc_box_tree *tree);

/* Replaces `found`, a list of uint32_t, with the items that may meet the query, each once and in
 * rising order. */
void sc_box_tree_find(const sc_box_tree *tree, sc_node_kernel *near_children, const sc_query *query,
                      sc_list *found);

/* Sorts a list of uint32_t, and removes the repeats. */
void sc_sort_distinct(sc_list *found);

/* A depth-first search that the caller steers. sc_walk_next stops at each child whose box may meet
 * the query. On level 0, that is an item. Higher up it is a node, which the search skips unless the
 * caller enters it. */
typedef struct sc_tree_walk {
    const sc_box_tree *tree;
    sc_node_kernel *near_children;
    const sc_query *query;
    size_t level, node, child;        /* the child is counted along its whole level */
    unsigned pending[SC_MOST_LEVELS]; /* for each level, a bit for each child still to come */
} sc_tree_walk;

static inline const sc_node *sc_walk_node(const sc_tree_walk *walk) {
    return &walk->tree->nodes[walk->tree->level_start[walk->level] + walk->node];
}

/* Descends into the current child. The walk must be above level 0. */
static inline void sc_walk_enter(sc_tree_walk *walk) {
    walk->level--;
    walk->node = walk->child;
    walk->pending[walk->level] = walk->near_children(sc_walk_node(walk), walk->query);
}

static inline void sc_walk_begin(sc_tree_walk *walk, const sc_box_tree *tree,
                                 sc_node_kernel *near_children, const sc_query *query) {
    walk->tree = tree;
    walk->near_children = near_children;
    walk->query = query;
    walk->level = tree->levels;
    walk->child = 0;
    if (tree->levels > 0) {
        sc_walk_enter(walk);
    }
}

/* Moves to the next child. False at the end. */
static inline bool sc_walk_next(sc_tree_walk *walk) {
    for (; walk->level < walk->tree->levels; walk->level++, walk->node /= SC_FAN_OUT) {
        unsigned *pending = &walk->pending[walk->level];
        if (*pending) {
            walk->child = walk->node * SC_FAN_OUT + (size_t)__builtin_ctz(*pending);
            *pending &= *pending - 1;
            return true;
        }
    }
    return false;
}

static inline sc_box sc_walk_box(const sc_tree_walk *walk) {
    return sc_child_box(sc_walk_node(walk), walk->child % SC_FAN_OUT);
}

#endif
