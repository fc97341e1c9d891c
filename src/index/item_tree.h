/* A small binary tree of boxes, which finds those that meet a given box.
 *
 * The polygon engine builds one for every clipped polygon, mostly over a handful of boxes, and
 * searches it only a few times. So building must cost next to nothing, which it does not for
 * box_tree.h: this tree lives in an arena, is a plain list for a few items, and sorts only many. It
 * also counts its steps, so that a caller can give up on a slow search. The order of its results
 * decides the order of some rings in the output. */
#ifndef SC_INDEX_ITEM_TREE_H
#define SC_INDEX_ITEM_TREE_H

#include "core/arena.h"
#include "core/task.h"
#include "geometry/box.h"

#include <stdint.h>

typedef struct sc_boxed_item {
    sc_box box;
    uint32_t item, key; /* the caller's number for it, and a sort key that the tree sets */
} sc_boxed_item;

/* The root is node 1, and node i has the children 2 i and 2 i + 1. The nodes from `leaves` on hold
 * a few items each. */
typedef struct sc_item_tree {
    const sc_boxed_item *items;
    const sc_box *nodes;
    size_t count, leaves;
} sc_item_tree;

/* Reorders the items, and keeps a pointer to them. False if memory ran out. If the task is stopped
 * meanwhile, the tree is right but slow. The task may be NULL. */
bool sc_item_tree_build(sc_item_tree *tree, sc_task *task, sc_arena *arena, sc_boxed_item *items,
                        size_t count);

typedef struct sc_item_search {
    const sc_item_tree *tree;
    const sc_box *box;
    size_t node;       /* the next to test, or 0 at the end */
    size_t next, past; /* the items of the current leaf that are still to test */
    int64_t steps;
} sc_item_search;

static inline sc_item_search sc_item_search_for(const sc_item_tree *tree, const sc_box *box) {
    const bool flat = tree->leaves == 1;
    return (sc_item_search){tree, box, !flat, 0, flat ? tree->count : 0, 0};
}

/* Moves on to the next leaf whose box meets the search's. False at the end. */
bool sc_item_search_advance(sc_item_search *search);

/* The next item whose box meets the search's, or NULL at the end. */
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
