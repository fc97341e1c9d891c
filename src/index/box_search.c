/* Finds the items of a box tree that are near a box or a segment. */
#include "box_tree.h"
#include "core/sort.h"

enum { MOST_INSERTED = 32 };

static int compare_numbers(const void *first, const void *second) {
    const uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

void sc_box_tree_find(const sc_box_tree *tree, sc_node_kernel *near_children, const sc_query *query,
                      sc_list *found) {
    found->count = 0;
    uint32_t previous = UINT32_MAX;
    sc_tree_walk walk;
    for (sc_walk_begin(&walk, tree, near_children, query); sc_walk_next(&walk);) {
        if (walk.level > 0) {
            sc_walk_enter(&walk);
        } else if (tree->items[walk.child] != previous) {
            uint32_t *slot = sc_list_add(found, sizeof *slot);
            if (!slot) {
                found->count = 0;
                return;
            }
            *slot = previous = tree->items[walk.child];
        }
    }
    uint32_t *numbers = found->items;
    if (!numbers) {
        return;
    }
    SC_SORT(found->pool, numbers, found->count, MOST_INSERTED, compare_numbers);
    size_t distinct = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (i == 0 || numbers[i] != numbers[distinct - 1]) {
            numbers[distinct++] = numbers[i];
        }
    }
    found->count = distinct;
}
