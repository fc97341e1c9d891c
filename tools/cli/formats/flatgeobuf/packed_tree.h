/* The spatial index of a FlatGeobuf file: a packed Hilbert R-tree (Kamel and Faloutsos, "On Packing
 * R-trees").
 *
 * The features are sorted by where the centres of their boxes lie on a Hilbert curve. The leaves
 * are those boxes in that order, and each node above them covers the next `node_size` nodes of the
 * level below. The levels are stored from the root down. A node is a box and a 64-bit number: for a
 * leaf, the offset of its feature from the first one; otherwise, the number of its first child. */
#ifndef CLI_FORMATS_FLATGEOBUF_PACKED_TREE_H
#define CLI_FORMATS_FLATGEOBUF_PACKED_TREE_H

#include "../binary/file_sink.h"
#include "../binary/file_view.h"
#include "../binary/stored_box.h"

enum { TREE_NODE_BYTES = BOX_BYTES + 8, TREE_MOST_LEVELS = 65 };

/* Level 0 is the leaves. */
typedef struct tree_shape {
    size_t node_size, level_count;
    uint64_t counts[TREE_MOST_LEVELS]; /* of the nodes in each level */
    uint64_t firsts[TREE_MOST_LEVELS]; /* the number of each level's first node */
    uint64_t bytes;
} tree_shape;

/* There is at least one leaf, and fewer than 2^56. A node has room for at least two children. */
tree_shape tree_shape_of(uint64_t leaf_count, size_t node_size);

/* A walk through the leaves that meet a box, in the order of the file. */
typedef struct tree_search {
    const tree_shape *shape;
    file_view *file;
    uint64_t start; /* of the tree in the file */
    stored_box box;
    uint64_t *parents; /* the nodes of level 1 that meet the box */
    size_t parent_count, next_parent;
    uint64_t leaf, leaf_end; /* the children of the current parent that are still to be tested */
} tree_search;

/* The caller sets the first four members, and frees `parents`. False after a message. */
bool tree_search_begin(tree_search *search);
/* Sets *leaf to the number of leaves if there is no other. False after a message. */
bool tree_search_next(tree_search *search, uint64_t *leaf, uint64_t *offset);

/* A feature that waits for its place in the tree. */
typedef struct tree_item {
    stored_box box;
    uint64_t size; /* in bytes */
} tree_item;

/* A new array: the numbers of the items in the order of their leaves. */
uint32_t *tree_new_order(const tree_item *items, size_t count, stored_box extent);
/* Writes the tree of features that are to follow it in this order. False after a message. */
bool tree_write(file_sink *out, const tree_shape *shape, const tree_item *items,
                const uint32_t *order);

#endif
