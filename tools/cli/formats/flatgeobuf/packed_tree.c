#include "packed_tree.h"

#include <stdlib.h>

enum { CURVE_BITS = 16, RADIX_BITS = 8, RADIX = 1 << RADIX_BITS };

tree_shape tree_shape_of(uint64_t leaf_count, size_t node_size) {
    tree_shape shape = {.node_size = node_size, .level_count = 1, .counts = {leaf_count}};
    /* Even a single leaf has a root above it. */
    uint64_t count = leaf_count;
    do {
        count = (count + node_size - 1) / node_size;
        shape.counts[shape.level_count++] = count;
    } while (count > 1);
    uint64_t total = 0;
    for (size_t level = shape.level_count; level-- > 0;) {
        shape.firsts[level] = total;
        total += shape.counts[level];
    }
    shape.bytes = total * TREE_NODE_BYTES;
    return shape;
}

static const uint8_t *read_node(const tree_search *search, size_t level, uint64_t index) {
    uint64_t number = search->shape->firsts[level] + index;
    return view_bytes(search->file, search->start + number * TREE_NODE_BYTES, TREE_NODE_BYTES);
}

/* The index after the last child of a node, within the children's level. */
static uint64_t children_end(const tree_shape *shape, size_t level, uint64_t parent) {
    uint64_t end = (parent + 1) * shape->node_size;
    return end < shape->counts[level] ? end : shape->counts[level];
}

/* Level by level, so that the file is only ever read forward. The shape tells where a node's
 * children are, so a damaged number cannot lead the search astray. */
bool tree_search_begin(tree_search *search) {
    const tree_shape *shape = search->shape;
    search->parents = allocate_zeroed(sizeof(uint64_t));
    search->parent_count = 1;
    bool ok = true;
    for (size_t level = shape->level_count - 1; ok && level > 0; level--) {
        uint64_t *found = NULL;
        size_t count = 0;
        size_t capacity = 0;
        for (size_t i = 0; i < search->parent_count; i++) {
            uint64_t end = children_end(shape, level, search->parents[i]);
            for (uint64_t index = search->parents[i] * shape->node_size; ok && index < end;
                 index++) {
                const uint8_t *node = read_node(search, level, index);
                ok = node != NULL;
                if (ok && !boxes_are_apart(load_box(node), search->box)) {
                    found = reserve(found, &capacity, count + 1, sizeof *found);
                    found[count++] = index;
                }
            }
        }
        free(search->parents);
        search->parents = found;
        search->parent_count = count;
    }
    return ok;
}

bool tree_search_next(tree_search *search, uint64_t *leaf, uint64_t *offset) {
    while (search->leaf < search->leaf_end || search->next_parent < search->parent_count) {
        if (search->leaf == search->leaf_end) {
            uint64_t parent = search->parents[search->next_parent++];
            search->leaf = parent * search->shape->node_size;
            search->leaf_end = children_end(search->shape, 0, parent);
        }
        *leaf = search->leaf++;
        const uint8_t *node = read_node(search, 0, *leaf);
        if (!node) {
            return false;
        }
        if (!boxes_are_apart(load_box(node), search->box)) {
            *offset = load_u64(node + BOX_BYTES);
            return true;
        }
    }
    *leaf = search->shape->counts[0];
    return true;
}

/* The distance of a cell along the Hilbert curve that runs from (0, 0) to (65535, 0). Each bit of x
 * and y picks a quadrant. The curve within the lower two is mirrored in one of their diagonals,
 * which exchanges the remaining bits of x and y, and at the lower right also inverts them. */
static uint32_t curve_distance(uint32_t x, uint32_t y) {
    uint32_t distance = 0;
    for (int bit = CURVE_BITS - 1; bit >= 0; bit--) {
        uint32_t is_right = x >> bit & 1;
        uint32_t is_upper = y >> bit & 1;
        distance = distance << 2 | (3 * is_right ^ is_upper);
        uint32_t change = (x ^ y ^ (0 - is_right)) & (is_upper - 1);
        x ^= change;
        y ^= change;
    }
    return distance;
}

static uint32_t curve_cell(stored_box box, stored_box extent, size_t axis) {
    const double last = (1 << CURVE_BITS) - 1;
    double centre = (box.low[axis] + box.high[axis]) / 2;
    double cell = last * (centre - extent.low[axis]) / (extent.high[axis] - extent.low[axis]);
    /* An extent of no width gives NaN. */
    return cell >= 0 && cell <= last ? (uint32_t)cell : 0;
}

/* The format's own writers go backward along the curve, and so does this. The sort is a stable
 * radix sort of keys that have the distance in their upper half and the item in their lower. */
uint32_t *tree_new_order(const tree_item *items, size_t count, stored_box extent) {
    uint64_t *keys = resize(NULL, count, sizeof *keys);
    uint64_t *sorted = resize(NULL, count, sizeof *sorted);
    for (size_t i = 0; i < count; i++) {
        stored_box box = items[i].box;
        uint32_t backward = ~curve_distance(curve_cell(box, extent, 0), curve_cell(box, extent, 1));
        keys[i] = (uint64_t)backward << 32 | i;
    }
    for (int shift = 32; shift < 64; shift += RADIX_BITS) {
        size_t starts[RADIX + 1] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[(keys[i] >> shift) % RADIX + 1]++;
        }
        for (size_t digit = 1; digit < RADIX; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (size_t i = 0; i < count; i++) {
            sorted[starts[(keys[i] >> shift) % RADIX]++] = keys[i];
        }
        uint64_t *spare = keys;
        keys = sorted;
        sorted = spare;
    }
    free(sorted);
    uint32_t *order = resize(NULL, count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        order[i] = (uint32_t)keys[i];
    }
    free(keys);
    return order;
}

static bool write_node(file_sink *out, stored_box box, uint64_t number) {
    uint8_t *node = sink_extend(out, TREE_NODE_BYTES);
    return node && store_unsigned(store_box(node, box), number, sizeof number);
}

bool tree_write(file_sink *out, const tree_shape *shape, const tree_item *items,
                const uint32_t *order) {
    stored_box *boxes = resize(NULL, (size_t)shape->firsts[0], sizeof *boxes);
    for (size_t level = 1; level < shape->level_count; level++) {
        for (uint64_t parent = 0; parent < shape->counts[level]; parent++) {
            stored_box box = EMPTY_BOX;
            uint64_t end = children_end(shape, level - 1, parent);
            for (uint64_t child = parent * shape->node_size; child < end; child++) {
                box_include(&box, level == 1 ? items[order[child]].box
                                             : boxes[shape->firsts[level - 1] + child]);
            }
            boxes[shape->firsts[level] + parent] = box;
        }
    }
    bool ok = true;
    for (size_t level = shape->level_count - 1; level > 0; level--) {
        for (uint64_t i = 0; ok && i < shape->counts[level]; i++) {
            ok = write_node(out, boxes[shape->firsts[level] + i],
                            shape->firsts[level - 1] + i * shape->node_size);
        }
    }
    free(boxes);
    for (uint64_t i = 0, offset = 0; ok && i < shape->counts[0]; i++) {
        ok = write_node(out, items[order[i]].box, offset);
        offset += items[order[i]].size;
    }
    return ok;
}
