#include "box_tree.h"

#include "hilbert.h"

#include <math.h>

enum { LOOK_AHEAD = 16 };

/* Infinite boxes come last, where they spoil only the bounds of one another. */
static bool order_items(sc_box_tree *tree, const sc_box *boxes, size_t count) {
    double *centres = sc_allocate_zeroed(tree->pool, count + 1, 2 * sizeof *centres);
    if (!centres) {
        return false;
    }
    size_t infinite = 0;
    for (size_t i = 0; i < count; i++) {
        double *centre = centres + 2 * i;
        for (size_t axis = 0; axis < 2; axis++) {
            centre[axis] = boxes[i].low[axis] / 2 + boxes[i].high[axis] / 2;
        }
        if (boxes[i].low[0] > boxes[i].high[0]) {
            continue;
        }
        const bool finite = isfinite(centre[0]) && isfinite(centre[1]);
        tree->items[finite ? tree->count++ : count - ++infinite] = (uint32_t)i;
    }
    const bool done = sc_order_along_curve(tree->pool, centres, tree->items, tree->count);
    sc_release(tree->pool, centres);
    for (size_t i = count - infinite; i < count; i++) {
        tree->items[tree->count++] = tree->items[i];
    }
    return done;
}

bool sc_box_tree_build(sc_box_tree *tree, sc_pool *pool, const sc_box *boxes, size_t count) {
    *tree = (sc_box_tree){.pool = pool,
                          .items = sc_allocate_zeroed(pool, count + 1, sizeof *tree->items)};
    if (!tree->items || !order_items(tree, boxes, count)) {
        return false;
    }
    if (tree->count == 0) {
        return true;
    }
    tree->node_count = sc_plan_levels(tree->count, tree->level_start, &tree->levels);
    tree->nodes = sc_allocate_zeroed(tree->pool, tree->node_count, sizeof *tree->nodes);
    if (!tree->nodes) {
        return false;
    }
    for (size_t i = 0; i < tree->count; i++) {
        __builtin_prefetch(&boxes[tree->items[i + LOOK_AHEAD < tree->count ? i + LOOK_AHEAD : i]]);
        sc_set_child_box(tree->nodes, i, &boxes[tree->items[i]]);
    }
    sc_fill_upper_levels(tree->nodes, tree->count);
    return true;
}

void sc_box_tree_free(sc_box_tree *tree) {
    sc_release(tree->pool, tree->items);
    sc_release(tree->pool, tree->nodes);
}
