/* Builds and searches the packed R-tree of box_tree.h. The items are sorted along a Hilbert curve.
 * Each group of SC_FAN_OUT neighbours then makes a node, each group of nodes makes a node of the
 * level above, and so on up to a single root. */
#define SC_BITS 64
#include "box_tree.h"

#include "core/sort.h"
#include "geometry/line_misses.h"
#include "hilbert.h"

#include <math.h>

enum { LOOK_AHEAD = 16, MOST_INSERTED = 32 };

/* ---- Building -------------------------------------------------------------------------------- */

static size_t parents_of(size_t children) { return (children + SC_FAN_OUT - 1) / SC_FAN_OUT; }

void sc_box_tree_count_nodes(sc_box_tree *tree) {
    size_t count = tree->count;
    do {
        tree->level_start[tree->levels++] = tree->node_count;
        count = parents_of(count);
        tree->node_count += count;
    } while (count > 1);
}

bool sc_box_tree_allocate_nodes(sc_box_tree *tree) {
    sc_box_tree_count_nodes(tree);
    tree->nodes = sc_allocate(tree->pool, tree->node_count, sizeof *tree->nodes);
    return tree->nodes != NULL;
}

void sc_box_tree_fill_upper_levels(sc_box_tree *tree) {
    sc_node *nodes = tree->nodes;
    for (size_t children = tree->count;; children = parents_of(children)) {
        const size_t count = parents_of(children);
        for (size_t child = children; child < count * SC_FAN_OUT; child++) {
            sc_set_child_box(nodes, child, &(sc_box){{NAN, NAN}, {NAN, NAN}});
        }
        if (count == 1) {
            return;
        }
        for (size_t i = 0; i < count; i++) {
            sc_box box = sc_child_box(&nodes[i], 0);
            for (size_t child = 1; child < SC_FAN_OUT; child++) {
                const sc_box own = sc_child_box(&nodes[i], child);
                sc_box_join(&box, &own);
            }
            sc_set_child_box(nodes + count, i, &box);
        }
        nodes += count;
    }
}

/* Lists the items along the Hilbert curve, without the empty ones. Infinite boxes come last, so
 * that they make as few nodes infinite as possible. */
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
    if (!sc_box_tree_allocate_nodes(tree)) {
        return false;
    }
    for (size_t i = 0; i < tree->count; i++) {
        __builtin_prefetch(&boxes[tree->items[i + LOOK_AHEAD < tree->count ? i + LOOK_AHEAD : i]]);
        sc_set_child_box(tree->nodes, i, &boxes[tree->items[i]]);
    }
    sc_box_tree_fill_upper_levels(tree);
    return true;
}

void sc_box_tree_free(sc_box_tree *tree) {
    sc_release(tree->pool, tree->items);
    sc_release(tree->pool, tree->nodes);
}

/* ---- Searching ------------------------------------------------------------------------------- */

unsigned sc_near_children(const sc_node *node, const sc_query *query) {
    unsigned near = 0;
    for (unsigned i = 0; i < SC_FAN_OUT; i++) {
        const sc_box box = sc_child_box(node, i);
        near |= (unsigned)(sc_boxes_meet(&box, &query->box) &&
                           !sc_line_misses(query->origin, query->step, box.low, box.high))
                << i;
    }
    return near;
}

static int compare_numbers(const void *first, const void *second) {
    return sc_compare_counts(*(const uint32_t *)first, *(const uint32_t *)second);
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
    sc_sort_distinct(found);
}

void sc_sort_distinct(sc_list *found) {
    uint32_t *numbers = found->items;
    if (!numbers) {
        return;
    }
    SC_SORT(NULL, numbers, found->count, MOST_INSERTED, compare_numbers);
    size_t distinct = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (i == 0 || numbers[i] != numbers[distinct - 1]) {
            numbers[distinct++] = numbers[i];
        }
    }
    found->count = distinct;
}
