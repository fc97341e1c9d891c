/* Finds the features of a prepared layer that a window may meet. The layer's tree gives them in the
 * order of a Hilbert curve, but pieces must come in input order, so they are put back in that
 * order: by sorting if they are few, and else by marking them in an array with a byte for each
 * feature. */
#include "layer.h"

#include "core/sort.h"

/* When under one feature in this many is met, sorting them beats marking them among the rest. */
enum { SPARSE = 256, FEW_MARKS = 2048 };

enum { MARK_INSIDE = 1, MARK_UNDECIDED = 2 };

/* Lists ranges of the tree's items, in the tree's order, and returns how many items they hold. */
static size_t walk_tree(const sc_box_tree *tree, const sc_call *call, sc_locator *locator,
                        sc_list *found) {
    const sc_window *window = &call->window;
    const sc_query query = {.box = window->box};
    size_t total = 0;
    sc_tree_walk walk;
    for (sc_walk_begin(&walk, tree, call->near_children, &query); sc_walk_next(&walk);) {
        const sc_box box = sc_walk_box(&walk);
        sc_placement placement = sc_classify_box_quickly(window, &box);
        if (walk.level > 0 && window->shape != SIMDCLIP_RECT) {
            placement = sc_classify_box(window, locator, &box);
        }
        /* Below a box within a grid, no feature can be ruled out. */
        if (walk.level > 0 && placement == SC_UNDECIDED &&
            !(window->grid && sc_box_contains(&window->box, &box))) {
            sc_walk_enter(&walk);
            continue;
        }
        sc_feature_range *range =
            placement == SC_ALL_OUTSIDE ? NULL : sc_list_add(found, sizeof *range);
        if (range) {
            const uint64_t first = (uint64_t)walk.child << 3 * walk.level;
            const uint64_t past = first + (UINT64_C(1) << 3 * walk.level);
            *range = (sc_feature_range){(uint32_t)first,
                                        (uint32_t)(past < tree->count ? past : tree->count),
                                        placement == SC_ALL_INSIDE};
            total += range->past - range->first;
        }
    }
    return total;
}

static void add_range(sc_list *ranges, sc_feature_range range) {
    sc_feature_range *slot = sc_list_add(ranges, sizeof *slot);
    if (slot) {
        *slot = range;
    }
}

static int compare_ranges(const void *first, const void *second) {
    const sc_feature_range *a = first, *b = second;
    return (a->first > b->first) - (a->first < b->first);
}

static void order_by_sorting(const uint32_t *items, const sc_list *found, sc_list *ranges) {
    for (const sc_feature_range *s = found->items, *end = s + found->count; s < end; s++) {
        for (size_t i = s->first; i < s->past; i++) {
            add_range(ranges, (sc_feature_range){items[i], items[i] + 1, s->inside});
        }
    }
    sc_sort(NULL, ranges->items, ranges->count, sizeof(sc_feature_range), compare_ranges);
}

/* Compares eight marks at a time. The array ends in eight bytes that equal no mark. */
static size_t end_of_same_marks(const uint8_t *marks, size_t first) {
    const uint64_t same = marks[first] * UINT64_C(0x0101010101010101);
    for (size_t past = first;; past += sizeof same) {
        uint64_t differs;
        memcpy(&differs, marks + past, sizeof differs);
        differs ^= same;
        if (differs) {
            const bool little = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
            return past +
                   (size_t)(little ? __builtin_ctzll(differs) : __builtin_clzll(differs)) / 8;
        }
    }
}

/* Every feature that was found is among the `count` from `least`. */
static void order_by_marking(const uint32_t *items, const sc_list *found, size_t least,
                             size_t count, sc_list *ranges) {
    uint8_t few[FEW_MARKS + sizeof(uint64_t)];
    uint8_t *marks =
        count <= FEW_MARKS ? few : sc_allocate(ranges->pool, count + sizeof(uint64_t), 1);
    if (!marks) {
        ranges->failed = true;
        return;
    }
    memset(marks, 0, count);
    memset(marks + count, UINT8_MAX, sizeof(uint64_t));
    for (const sc_feature_range *s = found->items, *end = s + found->count; s < end; s++) {
        const uint8_t mark = s->inside ? MARK_INSIDE : MARK_UNDECIDED;
        for (size_t i = s->first, past = s->past; i < past; i++) {
            marks[items[i] - least] = mark;
        }
    }
    for (size_t first = 0, past; first < count; first = past) {
        past = end_of_same_marks(marks, first);
        if (marks[first]) {
            add_range(ranges,
                      (sc_feature_range){(uint32_t)(least + first), (uint32_t)(least + past),
                                         marks[first] == MARK_INSIDE});
        }
    }
    if (marks != few) {
        sc_release(ranges->pool, marks);
    }
}

/* Files tend to keep neighbours together, so a few features often lie in a short range. */
static void order_found(const simdclip_layer *layer, const sc_list *found, size_t total,
                        sc_list *ranges) {
    const uint32_t *items = layer->tree.items;
    size_t least = 0, most = layer->count - 1;
    if (total < layer->count / SPARSE) {
        least = most;
        most = 0;
        for (const sc_feature_range *s = found->items, *end = s + found->count; s < end; s++) {
            for (size_t i = s->first; i < s->past; i++) {
                least = items[i] < least ? items[i] : least;
                most = items[i] > most ? items[i] : most;
            }
        }
    }
    if (total < (most - least) / SPARSE) {
        order_by_sorting(items, found, ranges);
    } else {
        order_by_marking(items, found, least, most - least + 1, ranges);
    }
}

/* False if memory ran out; the ranges must be freed either way. */
SC_NO_INLINE bool select_features(const simdclip_layer *layer, const sc_call *call,
                                  sc_selection *selection) {
    enum { FIRST_RANGES = sizeof selection->first_ranges / sizeof(sc_feature_range) };
    selection->layer = layer;
    selection->ranges = SC_LIST_IN(selection->first_ranges, call->task->pool);
    sc_feature_range first_found[FIRST_RANGES];
    sc_list found = SC_LIST_IN(first_found, call->task->pool);
    sc_locator locator;
    sc_locator_init(&locator, call->window.polygon, call->near_children, call->task);
    const size_t total = walk_tree(&layer->tree, call, &locator, &found);
    if (total > 0) {
        order_found(layer, &found, total, &selection->ranges);
    }
    sc_list_free(&found);
    return sc_locator_finish(&locator) && !found.failed && !selection->ranges.failed;
}

/* Whether the call has threads, and enough to read or copy for them to pay. */
static bool needs_threads(const sc_selection *selection, const sc_call *call,
                          const sc_items *items) {
    enum { ENOUGH_VERTICES = 1 << 17 };
    if (call->threads < 2) {
        return false;
    }
    const bool copies = !call->window.whole_by_index;
    const sc_feature_range *ranges = selection->ranges.items;
    size_t vertices = 0;
    for (size_t i = 0; i < selection->ranges.count && vertices < ENOUGH_VERTICES; i++) {
        if (copies || !ranges[i].inside) {
            vertices += items->position(items->input, ranges[i].past) -
                        items->position(items->input, ranges[i].first);
        }
    }
    return vertices >= ENOUGH_VERTICES || (copies && sc_window_keeps(&call->window, false));
}

void sc_run_selected(const simdclip_layer *layer, sc_items items, const sc_selection **place,
                     const sc_call *call, sc_output *output) {
    sc_selection selection;
    if (select_features(layer, call, &selection)) {
        *place = &selection;
        items.chunk_size = needs_threads(&selection, call, &items) ? items.chunk_size : 0;
        sc_run_items(&items, call, output);
        *place = NULL;
    } else {
        sc_task_fail(call->task, SIMDCLIP_OUT_OF_MEMORY);
    }
    sc_list_free(&selection.ranges);
}

size_t sc_first_range_past(const sc_selection *selection, size_t feature) {
    const sc_feature_range *ranges = selection->ranges.items;
    size_t least = 0;
    for (size_t count = selection->ranges.count; count > 0; count /= 2) {
        if (ranges[least + count / 2].past <= feature) {
            least += count / 2 + 1;
            count--;
        }
    }
    return least;
}
