/* Indexes the rings of a polygon window on two levels, for finding the edges that meet others. Each
 * ring gets a "run", which is a binary tree of boxes over its edges, and one more tree holds the
 * boxes of the rings. */
#ifndef SC_OVERLAY_WINDOWS_RING_INDEX_H
#define SC_OVERLAY_WINDOWS_RING_INDEX_H

#include "index/item_tree.h"
#include "overlay/runs.h"

/* The points are pairs of x and y. Ring i has those from starts[i] up to starts[i + 1], and repeats
 * its first. Sets `runs` and `tree`, which live in the arena. False if memory ran out. */
static inline bool sc_index_rings(sc_arena *arena, sc_leaf_bounds *bounds, const double *points,
                                  const uint32_t *starts, uint32_t count, const sc_run ***runs,
                                  sc_item_tree *tree) {
    const sc_run **made = sc_arena_take(arena, count, sizeof(const sc_run *));
    sc_boxed_item *items = sc_arena_take(arena, count, sizeof *items);
    if (!made || !items) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        made[i] = sc_run_build(arena, bounds, points + 2 * (size_t)starts[i],
                               starts[i + 1] - starts[i] - 1, 2);
        if (!made[i]) {
            return false;
        }
        items[i] = (sc_boxed_item){made[i]->box, i, 0};
    }
    *runs = made;
    return sc_item_tree_build(tree, NULL, arena, items, count);
}

/* Returns the ring's tree, or a new one that groups its edges by position if the boxes of the old
 * one overlap much. The new tree serves only to search for edges: its leaves are single edges, and
 * its other nodes have no `first`. NULL if memory ran out. */
const sc_run *sc_regroup_ring(sc_arena *arena, const sc_run *ring);

#endif
