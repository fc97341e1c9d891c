/* A segment tree over the heights of a polygon's edges; see slabs.h.
 *
 * The distinct y of the vertices are the "levels", and slab i lies between levels i and i + 1. The
 * tree is an implicit heap whose leaves are the slabs. An edge is listed in the O(log n) nodes that
 * make up its range of slabs. All edges of a node span the node's slabs and do not cross, so they
 * have an order from left to right, in which a point is placed by binary search.
 *
 * Horizontal edges span no slab. They are listed in node 0, which the heap does not use, in order
 * of y and then of x. */
#include "slabs.h"

#include <string.h>

enum { HORIZONTAL_NODE = 0 };

/* `low` is the lower end, or the left one of a horizontal edge. */
typedef struct edge {
    const double *low, *high;
} edge;

struct sc_slabs {
    double *levels;
    size_t level_count; /* slab i is the node level_count + i */
    size_t *starts;     /* node i has the edges from starts[i] up to starts[i + 1] */
    edge *edges;
};

static int compare_levels(const void *first, const void *second) {
    return sc_compare(*(const double *)first, *(const double *)second);
}

static int compare_by_y_then_x(const double *a, const double *b) {
    return a[1] != b[1] ? sc_compare(a[1], b[1]) : sc_compare(a[0], b[0]);
}

static int compare_horizontal_edges(const void *first, const void *second) {
    return compare_by_y_then_x(((const edge *)first)->low, ((const edge *)second)->low);
}

/* The edge that starts higher has its lower end beside the other edge, which decides. If that end
 * lies on the other edge, the upper end decides. */
static int compare_rising_edges(const void *first, const void *second) {
    const edge *a = first, *b = second;
    const bool a_starts_higher = a->low[1] > b->low[1];
    const edge *higher = a_starts_higher ? a : b, *lower = a_starts_higher ? b : a;
    int side = sc_orientation(lower->low, lower->high, higher->low);
    side = side ? side : sc_orientation(lower->low, lower->high, higher->high);
    return a_starts_higher ? -side : side;
}

/* The number of levels below y. */
static size_t levels_below(const sc_slabs *slabs, double y) {
    size_t least = 0, most = slabs->level_count;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        if (slabs->levels[middle] < y) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

static bool find_levels(sc_slabs *slabs, sc_arena *arena, sc_task *task, const sc_run *const *rings,
                        size_t ring_count) {
    size_t count = 0;
    for (size_t ring = 0; ring < ring_count; ring++) {
        count += rings[ring]->edges;
    }
    double *levels = slabs->levels = sc_arena_take(arena, count, sizeof *levels);
    if (!levels) {
        return false;
    }
    for (size_t ring = 0, next = 0; ring < ring_count; ring++) {
        for (size_t i = 0; i < rings[ring]->edges; i++) {
            levels[next++] = sc_run_vertex(rings[ring], i)[1];
        }
    }
    sc_sort(task, levels, count, sizeof *levels, compare_levels);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || levels[i] != levels[slabs->level_count - 1]) {
            levels[slabs->level_count++] = levels[i];
        }
    }
    return sc_task_continues(task, count);
}

/* While there is no array of edges yet, this only counts. Afterwards it fills each node from its
 * end, and so moves the node's entry in `starts` from there to its start. */
static void list_in_node(sc_slabs *slabs, size_t node, edge listed) {
    if (slabs->edges) {
        slabs->edges[--slabs->starts[node]] = listed;
    } else {
        slabs->starts[node]++;
    }
}

static void list_edge(sc_slabs *slabs, const double *a, const double *b) {
    const int order = compare_by_y_then_x(a, b);
    const edge listed = {order < 0 ? a : b, order < 0 ? b : a};
    if (a[1] == b[1] && order != 0) {
        list_in_node(slabs, HORIZONTAL_NODE, listed);
    }
    size_t first = slabs->level_count + levels_below(slabs, listed.low[1]);
    size_t past = slabs->level_count + levels_below(slabs, listed.high[1]);
    for (; first < past; first /= 2, past /= 2) {
        if (first % 2) {
            list_in_node(slabs, first++, listed);
        }
        if (past % 2) {
            list_in_node(slabs, --past, listed);
        }
    }
}

static bool list_edges(sc_slabs *slabs, sc_task *task, const sc_run *const *rings,
                       size_t ring_count) {
    for (size_t ring = 0; ring < ring_count; ring++) {
        for (size_t i = 0; i < rings[ring]->edges; i++) {
            if (!sc_task_continues(task, 4)) {
                return false;
            }
            list_edge(slabs, sc_run_vertex(rings[ring], i), sc_run_vertex(rings[ring], i + 1));
        }
    }
    return true;
}

const sc_slabs *sc_slabs_build(sc_arena *arena, sc_task *task, const sc_run *const *rings,
                               size_t ring_count) {
    sc_slabs made = {0}, *slabs = sc_arena_take(arena, 1, sizeof *slabs);
    if (!slabs || !find_levels(&made, arena, task, rings, ring_count)) {
        return NULL;
    }
    const size_t nodes = 2 * made.level_count;
    size_t *starts = made.starts = sc_arena_take(arena, nodes + 1, sizeof *starts);
    if (!starts) {
        return NULL;
    }
    memset(starts, 0, (nodes + 1) * sizeof *starts);
    if (!list_edges(&made, task, rings, ring_count)) {
        return NULL;
    }
    for (size_t node = 1; node <= nodes; node++) {
        starts[node] += starts[node - 1];
    }
    made.edges = sc_arena_take(arena, starts[nodes], sizeof(edge));
    if (!made.edges || !list_edges(&made, task, rings, ring_count)) {
        return NULL;
    }
    for (size_t node = 0; node < nodes; node++) {
        const size_t count = starts[node + 1] - starts[node];
        sc_sort(task, made.edges + starts[node], count, sizeof(edge),
                node == HORIZONTAL_NODE ? compare_horizontal_edges : compare_rising_edges);
        if (!sc_task_continues(task, 1 + count)) {
            return NULL;
        }
    }
    *slabs = made;
    return slabs;
}

/* Visits the node's last edge before the point, and its first that is not. */
static void visit_node(const sc_slabs *slabs, size_t node, const double *point,
                       void (*visit)(void *context, const double *edge), void *context) {
    const size_t first = slabs->starts[node], past = slabs->starts[node + 1];
    size_t least = first, most = past;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        const edge *own = &slabs->edges[middle];
        if (node == HORIZONTAL_NODE ? compare_by_y_then_x(own->low, point) < 0
                                    : sc_orientation(own->low, own->high, point) < 0) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    for (size_t i = least > first ? least - 1 : first; i <= least && i < past; i++) {
        const edge *own = &slabs->edges[i];
        visit(context, own->low < own->high ? own->low : own->high);
    }
}

void sc_slabs_visit_beside(const sc_slabs *slabs, const double *point,
                           void (*visit)(void *context, const double *edge), void *context) {
    visit_node(slabs, HORIZONTAL_NODE, point, visit, context);
    /* A point on a level is in the slabs on both sides of it. */
    const size_t below = levels_below(slabs, point[1]);
    const bool is_on_level = below < slabs->level_count && slabs->levels[below] == point[1];
    for (size_t slab = below ? below - 1 : 0; slab < below + is_on_level; slab++) {
        for (size_t node = slabs->level_count + slab; node > 0; node /= 2) {
            visit_node(slabs, node, point, visit, context);
        }
    }
}
