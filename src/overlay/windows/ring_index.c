/* Regroups the edges of a ring by position, where boxes over consecutive edges would be of little
 * use. In a spiral, for instance, the box of each turn holds all the turns within it. */
#include "ring_index.h"

#include "index/hilbert.h"

static double area_of_leaves(const sc_run *run) {
    return run->half[0] ? area_of_leaves(run->half[0]) + area_of_leaves(run->half[1])
                        : sc_box_area(&run->box);
}

/* Builds the tree over the listed edges in 2 * count - 1 nodes, of which the first is its root. */
static void build_tree(const sc_run *ring, const uint32_t *order, uint32_t count, sc_run *node) {
    if (count == 1) {
        const double *first = sc_run_vertex(ring, order[0]);
        *node =
            (sc_run){sc_box_around(first, first + ring->stride), first, 1, .stride = ring->stride};
        return;
    }
    const uint32_t half = count / 2;
    sc_run *early = node + 1, *late = node + 2 * (size_t)half;
    build_tree(ring, order, half, early);
    build_tree(ring, order + half, count - half, late);
    *node =
        (sc_run){sc_box_of_both(&early->box, &late->box), NULL, count, ring->stride, {early, late}};
}

const sc_run *sc_regroup_ring(sc_arena *arena, const sc_run *ring) {
    /* The most leaves that a typical point may lie in, if the tree is to stay as it is. */
    enum { MOST_LEAVES = 4 };
    if (!(area_of_leaves(ring) > MOST_LEAVES * sc_box_area(&ring->box))) {
        return ring;
    }
    const size_t count = ring->edges;
    sc_run *nodes = sc_arena_take(arena, 2 * count - 1, sizeof *nodes);
    double *middles = sc_allocate(NULL, count, 2 * sizeof *middles);
    uint32_t *order = sc_allocate(NULL, count, sizeof *order);
    bool done = nodes && middles && order;
    for (size_t edge = 0; done && edge < count; edge++) {
        const double *a = sc_run_vertex(ring, edge), *b = a + ring->stride;
        order[edge] = (uint32_t)edge;
        middles[2 * edge] = a[0] / 2 + b[0] / 2;
        middles[2 * edge + 1] = a[1] / 2 + b[1] / 2;
    }
    done = done && sc_order_along_curve(NULL, middles, order, count);
    if (done) {
        build_tree(ring, order, ring->edges, nodes);
    }
    sc_release(NULL, middles);
    sc_release(NULL, order);
    return done ? nodes : NULL;
}
