/* A binary tree of boxes that is very cheap to build, for the polygon engine's short-lived
 * searches. It is stored as an implicit heap, and searched without a stack.
 *
 * Up to MOST_FLAT items are just a list. Up to MOST_UNSORTED stay in the given order, in which
 * neighbours tend to be near each other already. More are sorted along a Z-order (Morton) curve. */
#include "item_tree.h"

#include "core/sort.h"

enum { LEAF_ITEMS = 4, MOST_FLAT = 24, MOST_UNSORTED = 96, KEY_BITS = 16 };

/* Moves bit i of 16 to bit 2 i. */
static uint32_t spread_bits(uint32_t bits) {
    bits = (bits | bits << 8) & 0x00ff00ff;
    bits = (bits | bits << 4) & 0x0f0f0f0f;
    bits = (bits | bits << 2) & 0x33333333;
    return (bits | bits << 1) & 0x55555555;
}

static int compare_keys(const void *first, const void *second) {
    const sc_boxed_item *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->item > b->item) - (a->item < b->item);
}

/* Sorts along a Z-order curve through the centres. Coordinates are halved to avoid overflow. */
static void sort_by_place(sc_task *task, sc_boxed_item *items, size_t count) {
    sc_box all = items[0].box;
    for (size_t i = 1; i < count; i++) {
        all = sc_box_of_both(&all, &items[i].box);
    }
    for (size_t i = 0; i < count; i++) {
        items[i].key = 0;
        for (size_t axis = 0; axis < 2; axis++) {
            const double centre = items[i].box.low[axis] / 4 + items[i].box.high[axis] / 4;
            const double low = all.low[axis] / 2,
                         fraction = (centre - low) / (all.high[axis] / 2 - low);
            const double place = fraction > 0 ? fraction < 1 ? fraction : 1 : 0;
            items[i].key |= spread_bits((uint32_t)(place * ((1 << KEY_BITS) - 1))) << axis;
        }
    }
    sc_sort(task, items, count, sizeof *items, compare_keys);
}

bool sc_item_tree_build(sc_item_tree *tree, sc_task *task, sc_arena *arena, sc_boxed_item *items,
                        size_t count) {
    *tree = (sc_item_tree){items, NULL, count, 1};
    if (count <= MOST_FLAT) {
        return true;
    }
    if (count > MOST_UNSORTED) {
        sort_by_place(task, items, count);
    }
    while (tree->leaves * LEAF_ITEMS < count) {
        tree->leaves *= 2;
    }
    sc_box *nodes = sc_arena_take(arena, 2 * tree->leaves, sizeof *nodes);
    if (!nodes) {
        return false;
    }
    for (size_t leaf = 0; leaf < tree->leaves; leaf++) {
        sc_box box = SC_EMPTY_BOX;
        for (size_t i = leaf * LEAF_ITEMS; i < count && i < (leaf + 1) * LEAF_ITEMS; i++) {
            box = sc_box_of_both(&box, &items[i].box);
        }
        nodes[tree->leaves + leaf] = box;
    }
    for (size_t node = tree->leaves - 1; node > 0; node--) {
        nodes[node] = sc_box_of_both(&nodes[2 * node], &nodes[2 * node + 1]);
    }
    tree->nodes = nodes;
    return true;
}

/* The next node in depth-first order that is not below this one, or 0. */
static size_t node_after(size_t node) {
    while (node % 2) {
        node /= 2;
    }
    return node ? node + 1 : 0;
}

bool sc_item_search_advance(sc_item_search *search) {
    const sc_item_tree *tree = search->tree;
    for (size_t node = search->node; node; search->steps++) {
        if (!sc_boxes_meet(&tree->nodes[node], search->box)) {
            node = node_after(node);
        } else if (node < tree->leaves) {
            node *= 2;
        } else {
            search->next = (node - tree->leaves) * LEAF_ITEMS;
            search->past =
                search->next + LEAF_ITEMS < tree->count ? search->next + LEAF_ITEMS : tree->count;
            search->node = node_after(node);
            return true;
        }
    }
    search->node = 0;
    return false;
}
