/* Finds, among boxes in any order, those that meet a given one. Unlike index/box_tree.h it lives
 * in the arena and costs nothing for a few items, since one is made for every piece. */
#ifndef SC_INDEX_ITEM_TREE_H
#define SC_INDEX_ITEM_TREE_H

#include "core/arena.h"
#include "geometry/box.h"

#include <stdint.h>

typedef struct sc_boxed_item {
    sc_box box;
    uint32_t item, key; /* the key is the tree's own */
} sc_boxed_item;

/* Node i has children 2 i and 2 i + 1. Those from `leaves` on hold a few items each. */
typedef struct sc_item_tree {
    const sc_boxed_item *items;
    const sc_box *nodes;
    size_t count, leaves;
} sc_item_tree;

/* Reorders the items, and keeps them. False if memory ran out. */
bool sc_item_tree_build(sc_item_tree *tree, sc_arena *arena, sc_boxed_item *items, size_t count);

typedef struct sc_item_search {
    const sc_item_tree *tree;
    const sc_box *box;
    size_t node, next, past;
    int64_t steps;
} sc_item_search;

static inline sc_item_search sc_item_search_for(const sc_item_tree *tree, const sc_box *box) {
    const bool flat = tree->leaves == 1;
    return (sc_item_search){tree, box, !flat, 0, flat ? tree->count : 0, 0};
}

/* Moves on to the next leaf whose box meets the search's. False at the end. */
bool sc_item_search_advance(sc_item_search *search);

/* NULL at the end. */
static inline const sc_boxed_item *sc_item_search_next(sc_item_search *search) {
    do {
        while (search->next < search->past) {
            const sc_boxed_item *item = &search->tree->items[search->next++];
            if (sc_boxes_meet(&item->box, search->box)) {
                return item;
            }
        }
    } while (search->node && sc_item_search_advance(search));
    return NULL;
}

#endif
