/* Finds the features of a layer that a window meets, and puts them back in the layer's order. */
#include "layer.h"

/* When under one feature in this many is met, sorting them beats marking them among the rest. */
enum { SPARSE = 256, FEW_MARKS = 2048 };

enum { MARK_INSIDE = 1, MARK_UNDECIDED = 2 };

/* Lists stretches of the tree's items as spans, and returns how many items they hold. */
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
            !(window->grid && sc_box_holds(&window->box, &box))) {
            sc_walk_enter(&walk);
            continue;
        }
        sc_span *span = placement == SC_ALL_OUTSIDE ? NULL : sc_list_add(found, sizeof *span);
        if (span) {
            const uint64_t first = (uint64_t)walk.child << 3 * walk.level;
            const uint64_t past = first + (UINT64_C(1) << 3 * walk.level);
            *span = (sc_span){(uint32_t)first, (uint32_t)(past < tree->count ? past : tree->count),
                              placement == SC_ALL_INSIDE};
            total += span->past - span->first;
        }
    }
    return total;
}

static void add_span(sc_list *spans, sc_span span) {
    sc_span *slot = sc_list_add(spans, sizeof *slot);
    if (slot) {
        *slot = span;
    }
}

static int compare_spans(const void *first, const void *second) {
    const sc_span *a = first, *b = second;
    return (a->first > b->first) - (a->first < b->first);
}

static void order_by_sorting(const uint32_t *items, const sc_list *found, sc_list *spans) {
    for (const sc_span *s = found->items, *end = s + found->count; s < end; s++) {
        for (size_t i = s->first; i < s->past; i++) {
            add_span(spans, (sc_span){items[i], items[i] + 1, s->inside});
        }
    }
    qsort(spans->items, spans->count, sizeof(sc_span), compare_spans);
}

/* The marks end in a word of some other value. */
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
                             size_t count, sc_list *spans) {
    uint8_t few[FEW_MARKS + sizeof(uint64_t)];
    uint8_t *marks = count <= FEW_MARKS ? few : malloc(count + sizeof(uint64_t));
    if (!marks) {
        spans->failed = true;
        return;
    }
    memset(marks, 0, count);
    memset(marks + count, UINT8_MAX, sizeof(uint64_t));
    for (const sc_span *s = found->items, *end = s + found->count; s < end; s++) {
        const uint8_t mark = s->inside ? MARK_INSIDE : MARK_UNDECIDED;
        for (size_t i = s->first, past = s->past; i < past; i++) {
            marks[items[i] - least] = mark;
        }
    }
    for (size_t first = 0, past; first < count; first = past) {
        past = end_of_same_marks(marks, first);
        if (marks[first]) {
            add_span(spans, (sc_span){(uint32_t)(least + first), (uint32_t)(least + past),
                                      marks[first] == MARK_INSIDE});
        }
    }
    if (marks != few) {
        free(marks);
    }
}

/* Files tend to keep neighbours together, so a few features often lie in a short range. */
static void order_found(const simdclip_layer *layer, const sc_list *found, size_t total,
                        sc_list *spans) {
    const uint32_t *items = layer->tree.items;
    size_t least = 0, most = layer->count - 1;
    if (total < layer->count / SPARSE) {
        least = most;
        most = 0;
        for (const sc_span *s = found->items, *end = s + found->count; s < end; s++) {
            for (size_t i = s->first; i < s->past; i++) {
                least = items[i] < least ? items[i] : least;
                most = items[i] > most ? items[i] : most;
            }
        }
    }
    if (total < (most - least) / SPARSE) {
        order_by_sorting(items, found, spans);
    } else {
        order_by_marking(items, found, least, most - least + 1, spans);
    }
}

bool sc_layer_select(const simdclip_layer *layer, const sc_call *call, sc_selection *selection) {
    enum { FIRST_SPANS = sizeof selection->first_spans / sizeof(sc_span) };
    selection->layer = layer;
    selection->spans = (sc_list){.items = selection->first_spans, .capacity = FIRST_SPANS};
    sc_span first_found[FIRST_SPANS];
    sc_list found = {.items = first_found, .capacity = FIRST_SPANS};
    sc_locator locator;
    sc_locator_init(&locator, call->window.polygon, call->near_children, call->task->pool);
    const size_t total = walk_tree(&layer->tree, call, &locator, &found);
    if (total > 0) {
        order_found(layer, &found, total, &selection->spans);
    }
    sc_list_free(&found);
    return sc_locator_finish(&locator) && !found.failed && !selection->spans.failed;
}

bool sc_selection_needs_threads(const sc_selection *selection, const sc_call *call,
                                size_t (*first_vertex)(const void *input, size_t feature),
                                const void *input) {
    enum { ENOUGH_VERTICES = 1 << 17 };
    if (call->threads < 2) {
        return false;
    }
    const bool copies = !call->window.whole_by_index;
    const sc_span *spans = selection->spans.items;
    size_t vertices = 0;
    for (size_t i = 0; i < selection->spans.count && vertices < ENOUGH_VERTICES; i++) {
        if (copies || !spans[i].inside) {
            vertices += first_vertex(input, spans[i].past) - first_vertex(input, spans[i].first);
        }
    }
    return vertices >= ENOUGH_VERTICES || (copies && sc_window_keeps(&call->window, false));
}

static size_t first_span_past(const sc_selection *selection, size_t feature) {
    const sc_span *spans = selection->spans.items;
    size_t least = 0;
    for (size_t count = selection->spans.count; count > 0; count /= 2) {
        if (spans[least + count / 2].past <= feature) {
            least += count / 2 + 1;
            count--;
        }
    }
    return least;
}

size_t sc_selection_next(const sc_selection *selection, size_t *next, size_t first, size_t past,
                         sc_placement *placement) {
    *next = *next == SIZE_MAX ? first_span_past(selection, first) : *next;
    *placement = SC_ALL_OUTSIDE;
    if (*next == selection->spans.count) {
        return past;
    }
    const sc_span *span = (const sc_span *)selection->spans.items + *next;
    size_t end = span->first;
    if (first >= span->first) {
        *placement = span->inside ? SC_ALL_INSIDE : SC_UNDECIDED;
        end = span->past;
        ++*next;
    }
    return end < past ? end : past;
}
