/* Inserts and removes the nodes of a sweep's status (sweep_line.h). The tree is a treap: no node
 * has a higher priority than its parent, and random priorities keep it balanced. They come from a
 * fixed seed, and the shape of the tree changes no result. */
#include "sweep_line.h"

bool sc_sweep_line_clear(sc_sweep_line *line) {
    line->nodes.count = 0;
    line->unused = 0;
    sc_sweep_node *end = sc_list_add(&line->nodes, sizeof *end);
    if (end) {
        *end = (sc_sweep_node){.priority = UINT32_MAX};
    }
    return end;
}

static size_t side_under_parent(const sc_sweep_node *nodes, uint32_t index) {
    return nodes[nodes[index].parent].child[SC_ABOVE] == index;
}

/* The child may be 0. Node 0's parent is then written, but it is never read. */
static void attach(sc_sweep_node *nodes, uint32_t parent, size_t side, uint32_t child) {
    nodes[parent].child[side] = child;
    nodes[child].parent = parent;
}

/* Moves a node into its parent's place, and keeps the order. */
static void rotate_up(sc_sweep_node *nodes, uint32_t index) {
    const uint32_t parent = nodes[index].parent;
    const size_t side = side_under_parent(nodes, index);
    attach(nodes, nodes[parent].parent, side_under_parent(nodes, parent), index);
    attach(nodes, parent, side, nodes[index].child[1 - side]);
    attach(nodes, index, 1 - side, parent);
}

uint32_t sc_sweep_line_insert(sc_sweep_line *line, uint32_t below) {
    uint32_t index = line->unused;
    if (index) {
        line->unused = sc_sweep_node_at(line, index)->parent;
    } else if (sc_list_add(&line->nodes, sizeof(sc_sweep_node))) {
        index = (uint32_t)line->nodes.count - 1;
    } else {
        return 0;
    }
    sc_sweep_node *nodes = line->nodes.items;
    const uint32_t above = nodes[below].neighbour[SC_ABOVE];
    line->random = line->random * UINT64_C(6364136223846793005) + 1;
    nodes[index] =
        (sc_sweep_node){.neighbour = {below, above}, .priority = (uint32_t)(line->random >> 32)};
    nodes[below].neighbour[SC_ABOVE] = nodes[above].neighbour[SC_BELOW] = index;
    /* Of two neighbours, one has no child on the side of the other. */
    if (nodes[below].child[SC_ABOVE]) {
        attach(nodes, above, SC_BELOW, index);
    } else {
        attach(nodes, below, SC_ABOVE, index);
    }
    while (nodes[index].priority > nodes[nodes[index].parent].priority) {
        rotate_up(nodes, index);
    }
    return index;
}

void sc_sweep_line_remove(sc_sweep_line *line, uint32_t index) {
    sc_sweep_node *nodes = line->nodes.items, *node = &nodes[index];
    const uint32_t *child = node->child;
    while (child[0] && child[1]) {
        rotate_up(nodes, child[nodes[child[1]].priority > nodes[child[0]].priority]);
    }
    attach(nodes, node->parent, side_under_parent(nodes, index), child[0] ? child[0] : child[1]);
    nodes[node->neighbour[SC_BELOW]].neighbour[SC_ABOVE] = node->neighbour[SC_ABOVE];
    nodes[node->neighbour[SC_ABOVE]].neighbour[SC_BELOW] = node->neighbour[SC_BELOW];
    node->parent = line->unused;
    line->unused = index;
}
