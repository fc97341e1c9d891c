/* A plane sweep that rebuilds valid polygons from rings that touch, overlap, or cross by a rounding
 * error (after Shamos and Hoey, "Geometric Intersection Problems").
 *
 * A vertical line passes the nodes (the distinct vertices) from left to right, and holds the edges
 * that it meets in a treap, ordered from the bottom up. At each node, it splits the edges that pass
 * through, merges edges that coincide, gives each new edge its winding number, and links the edges
 * that bound the filled region. The edges at that node, in counter-clockwise order, are its "fan".
 * An edge's weight is the change in winding number across it.
 *
 * Where two neighbours in the treap cross, one is to be "bent", that is, rerouted through an end of
 * the other (bends.c). One of the two is taken out of the treap, so that the order stays
 * consistent. The bends are then applied and the sweep is repeated, until none is needed and
 * faces.c can trace the rings. bends.c proves that this ends, so the number of sweeps has no limit.
 */
#include "sweep.h"

#include "graph.h"

enum { LOWER = 0, UPPER = 1 };

/* An edge in the fan. */
typedef struct spoke {
    uint32_t edge, far_node;
    const double *from, *to; /* for the comparison that the sort calls */
} spoke;

typedef struct sweeper {
    sc_graph *graph;
    uint32_t *starting; /* for each node, the first edge from it */
    bool crossed;       /* whether edges cross by more than bending can repair */
    bool removes_bent;  /* which of two edges that cross is taken out of the treap; see sc_sweep */
} sweeper;

/* The treap's priority is a hash of the edge's index, so that results are repeatable. */
static uint32_t priority(uint32_t edge) {
    edge = (edge ^ edge >> 16) * 0x7feb352dU;
    edge = (edge ^ edge >> 15) * 0x846ca68bU;
    return edge ^ edge >> 16;
}

/* Concatenates two treaps. */
static uint32_t merge(const sc_graph *graph, uint32_t lower, uint32_t upper) {
    uint32_t root, *link = &root;
    while (lower != SC_NONE && upper != SC_NONE) {
        if (priority(lower) > priority(upper)) {
            *link = lower;
            link = &sc_edge_at(graph, lower)->child[UPPER];
            lower = *link;
        } else {
            *link = upper;
            link = &sc_edge_at(graph, upper)->child[LOWER];
            upper = *link;
        }
    }
    *link = lower != SC_NONE ? lower : upper;
    return root;
}

/* Splits a treap into the edges below a node and those above it. Those through it go to the half
 * `tie`. */
static void split(const sc_graph *graph, uint32_t tree, uint32_t node, size_t tie,
                  uint32_t *halves) {
    uint32_t *link[] = {&halves[LOWER], &halves[UPPER]};
    while (tree != SC_NONE) {
        sc_graph_edge *edge = sc_edge_at(graph, tree);
        const int side = edge->node[1] == node
                             ? 0
                             : sc_orientation(edge->vertex[0], edge->vertex[1], graph->nodes[node]);
        const size_t half = side ? side < 0 : tie;
        *link[half] = tree;
        link[half] = &edge->child[1 - half];
        tree = *link[half];
    }
    *link[LOWER] = *link[UPPER] = SC_NONE;
}

/* The link to the tree's lowest or highest edge. */
static uint32_t *end_of(const sc_graph *graph, uint32_t *tree, size_t end) {
    while (*tree != SC_NONE && sc_edge_at(graph, *tree)->child[end] != SC_NONE) {
        tree = &sc_edge_at(graph, *tree)->child[end];
    }
    return tree;
}

static uint32_t take_end(const sc_graph *graph, uint32_t *tree, size_t end) {
    uint32_t *link = end_of(graph, tree, end);
    const uint32_t edge = *link;
    *link = sc_edge_at(graph, edge)->child[1 - end];
    return edge;
}

static bool straddles(const sc_graph_edge *edge, const sc_graph_edge *other) {
    return sc_orientation(other->vertex[0], other->vertex[1], edge->vertex[0]) *
               sc_orientation(other->vertex[0], other->vertex[1], edge->vertex[1]) <
           0;
}

static bool cross(const sc_graph_edge *a, const sc_graph_edge *b) {
    return a->node[0] != b->node[0] && a->node[1] != b->node[1] && straddles(a, b) &&
           straddles(b, a);
}

/* Concatenates two treaps. While the two edges that become neighbours cross, it notes a bend for
 * one of them and removes one. */
static uint32_t join(sweeper *sweep, uint32_t lower, uint32_t upper) {
    sc_graph *graph = sweep->graph;
    while (lower != SC_NONE && upper != SC_NONE && !sweep->crossed) {
        const uint32_t below = *end_of(graph, &lower, UPPER), above = *end_of(graph, &upper, LOWER);
        if (!cross(sc_edge_at(graph, below), sc_edge_at(graph, above))) {
            break;
        }
        const uint32_t bent = sc_bend_either(graph, below, above);
        const bool removes_lower = (bent == below) == sweep->removes_bent;
        sweep->crossed = bent == SC_NONE || !sc_area_continues(graph->work, 32);
        take_end(graph, removes_lower ? &lower : &upper, removes_lower ? UPPER : LOWER);
    }
    return merge(graph, lower, upper);
}

/* Queues an edge at its first node, unless its weight has cancelled out. */
static void queue_edge(sweeper *sweep, uint32_t index) {
    sc_graph_edge *edge = sc_edge_at(sweep->graph, index);
    if (sweep->graph->fill == SC_FILL_ODD) {
        edge->weight = edge->weight % 2 != 0;
    }
    edge->winding = 0;
    if (edge->weight) {
        edge->sibling = sweep->starting[edge->node[0]];
        sweep->starting[edge->node[0]] = index;
    }
}

/* Moves the edges that reach the node from their treap into the fan, from the top down. One that
 * goes on beyond the node is split there. */
static void end_edges(sweeper *sweep, uint32_t tree, uint32_t node) {
    sc_graph *graph = sweep->graph;
    sc_area_work *work = graph->work;
    while (tree != SC_NONE && sc_area_continues(work, 1)) {
        const uint32_t index = take_end(graph, &tree, UPPER);
        sc_graph_edge *edge = sc_edge_at(graph, index);
        if (edge->node[1] != node) {
            sc_graph_edge rest = *edge;
            edge->node[1] = rest.node[0] = node;
            edge->vertex[1] = rest.vertex[0] = graph->nodes[node];
            SC_APPEND(work, sweep_edges, sc_graph_edge, rest);
            if (work->arena.failed) {
                return;
            }
            queue_edge(sweep, (uint32_t)work->sweep_edges.count - 1);
        }
        SC_APPEND(work, fan, spoke, {.edge = index});
    }
}

static int turn_between(const spoke *a, const spoke *b) {
    return a->far_node == b->far_node ? 0 : sc_orientation(a->from, a->to, b->to);
}

static int compare_spokes(const void *first, const void *second) {
    const spoke *a = first, *b = second;
    const int turn = turn_between(a, b);
    return turn                         ? -turn
           : a->far_node != b->far_node ? sc_compare_counts(a->far_node, b->far_node)
                                        : sc_compare_counts(a->edge, b->edge);
}

/* Takes edges that leave the node in the same direction, shortest first. Each is shortened to begin
 * where the one before it ends, and its weight is added to that one, so that none overlap. */
static void merge_overlapping_edges(sweeper *sweep, const spoke *spokes, size_t count) {
    for (size_t i = count; i-- > 1;) {
        sc_graph_edge *longer = sc_edge_at(sweep->graph, spokes[i].edge);
        sc_graph_edge *shorter = sc_edge_at(sweep->graph, spokes[i - 1].edge);
        shorter->weight += longer->weight;
        shorter->drift = sc_larger(shorter->drift, longer->drift);
        if (longer->tolerance > shorter->tolerance) {
            shorter->tolerance = longer->tolerance;
            memcpy(shorter->line, longer->line, sizeof shorter->line);
        }
        longer->node[0] = shorter->node[1];
        longer->vertex[0] = shorter->vertex[1];
        longer->weight = longer->node[0] == longer->node[1] ? 0 : longer->weight;
        queue_edge(sweep, spokes[i].edge);
    }
    sc_graph_edge *shortest = sc_edge_at(sweep->graph, spokes->edge);
    shortest->weight %= sweep->graph->fill == SC_FILL_ODD ? 2 : INT32_MAX;
}

/* Adds the edges that leave the node to the fan, from the bottom up. */
static void start_edges(sweeper *sweep, uint32_t node) {
    sc_graph *graph = sweep->graph;
    sc_area_work *work = graph->work;
    const size_t first = work->fan.count;
    for (uint32_t i = sweep->starting[node]; i != SC_NONE; i = sc_edge_at(graph, i)->sibling) {
        const sc_graph_edge *edge = sc_edge_at(graph, i);
        SC_APPEND(work, fan, spoke, {i, edge->node[1], edge->vertex[0], edge->vertex[1]});
    }
    spoke *fan = work->fan.items;
    const size_t count = work->fan.count;
    if (count < first + 2 || work->arena.failed) {
        return;
    }
    sc_sort(NULL, fan + first, count - first, sizeof *fan, compare_spokes);
    work->fan.count = first;
    for (size_t i = first, past = first; i < count; i = past) {
        while (past < count && turn_between(&fan[i], &fan[past]) == 0) {
            past++;
        }
        merge_overlapping_edges(sweep, fan + i, past - i);
        if (sc_edge_at(graph, fan[i].edge)->weight) {
            fan[work->fan.count++] = fan[i];
        }
    }
}

/* Gives the fan's edges from `first` on their winding numbers, counting up from the edge `below`,
 * and returns a treap of them. */
static uint32_t insert_starting_edges(const sc_graph *graph, uint32_t below, size_t first) {
    const sc_list *fan = &graph->work->fan;
    uint32_t tree = SC_NONE;
    for (size_t i = first; i < fan->count; i++) {
        const uint32_t index = ((const spoke *)fan->items)[i].edge;
        sc_graph_edge *edge = sc_edge_at(graph, index);
        edge->winding = 0;
        edge->under = below;
        if (below != SC_NONE) {
            const sc_graph_edge *base = sc_edge_at(graph, below);
            edge->winding = base->winding + base->weight;
            edge->under = sc_is_boundary(graph, base) ? below : base->under;
        }
        edge->child[LOWER] = edge->child[UPPER] = SC_NONE;
        tree = merge(graph, tree, index);
        below = index;
    }
    return tree;
}

/* Links each boundary edge that arrives at the node to the next boundary edge clockwise, which
 * leaves it. The first `ending` edges of the fan are those left of the node. The second turn serves
 * the links that wrap round. */
static void link_fan(const sc_graph *graph, size_t ending) {
    const spoke *fan = graph->work->fan.items;
    const size_t count = graph->work->fan.count;
    uint32_t leaving = SC_NONE;
    for (size_t turn = 0; turn < 2; turn++) {
        for (size_t i = 0; i < count; i++) {
            sc_graph_edge *edge = sc_edge_at(graph, fan[i].edge);
            if (!sc_is_boundary(graph, edge)) {
                continue;
            }
            if (sc_filled_above(graph, edge) == (i < ending)) {
                edge->next = leaving;
            } else {
                leaving = fan[i].edge;
            }
        }
    }
}

/* Bends the edges that rounding has moved across the node, starting from the given end of their
 * treap, which is next to the node. Returns false once it meets an edge that needs no bend. */
static bool bend_passed_edges(sc_graph *graph, uint32_t tree, size_t end, uint32_t node) {
    for (; tree != SC_NONE; tree = sc_edge_at(graph, tree)->child[1 - end]) {
        if (!bend_passed_edges(graph, sc_edge_at(graph, tree)->child[end], end, node) ||
            !sc_bend_if_passed(graph, tree, node) || !sc_area_continues(graph->work, 4)) {
            return false;
        }
    }
    return true;
}

/* Moves the sweep line past a node, and returns the new treap. */
static uint32_t pass_node(sweeper *sweep, uint32_t tree, uint32_t node) {
    sc_graph *graph = sweep->graph;
    sc_list *fan = &graph->work->fan;
    uint32_t low[2], high[2];
    split(graph, tree, node, UPPER, low);
    split(graph, low[UPPER], node, LOWER, high);
    fan->count = 0;
    end_edges(sweep, high[LOWER], node);
    const size_t ending = fan->count;
    start_edges(sweep, node);
    if (graph->work->arena.failed) {
        return SC_NONE;
    }
    /* This is done even if no edge is left at the node, since its edges may only have been taken
     * out of the treap for crossing others. */
    bend_passed_edges(graph, low[LOWER], UPPER, node);
    bend_passed_edges(graph, high[UPPER], LOWER, node);
    const uint32_t started =
        insert_starting_edges(graph, *end_of(graph, &low[LOWER], UPPER), ending);
    link_fan(graph, ending);
    return join(sweep, join(sweep, low[LOWER], started), high[UPPER]);
}

static void sweep_once(sweeper *sweep, bool *in_use) {
    sc_graph *graph = sweep->graph;
    sc_area_work *work = graph->work;
    work->bends.count = 0;
    memset(sweep->starting, 0xff, graph->node_count * sizeof *sweep->starting);
    memset(in_use, 0, graph->node_count * sizeof *in_use);
    for (uint32_t i = 0; i < work->sweep_edges.count; i++) {
        queue_edge(sweep, i);
        const sc_graph_edge *edge = sc_edge_at(graph, i);
        if (edge->weight) {
            in_use[edge->node[0]] = in_use[edge->node[1]] = true;
        }
    }
    uint32_t tree = SC_NONE;
    for (uint32_t node = 0;
         node < graph->node_count && !sweep->crossed && sc_area_continues(work, 8); node++) {
        tree = in_use[node] ? pass_node(sweep, tree, node) : tree;
    }
}

bool sc_sweep(sc_area_work *work, const sc_clipped_part *clipped_parts, size_t count,
              sc_fill fill) {
    sc_graph graph = {.work = work, .fill = fill};
    if (!sc_graph_build(&graph, clipped_parts, count)) {
        return false;
    }
    sweeper sweep = {&graph, sc_arena_take(&work->arena, graph.node_count, sizeof(uint32_t)), false,
                     false};
    bool *in_use = sc_arena_take(&work->arena, graph.node_count, sizeof *in_use);
    /* If a bent edge stays in the treap, one sweep finds all the edges that it crosses. If the
     * other stays, one sweep finds all that must be bent through its end. The first way nearly
     * always ends within a few sweeps, and after those the two take turns. */
    enum { USUAL_SWEEPS = 4 };
    for (size_t round = 0; !work->arena.failed; round++) {
        sweep.removes_bent = round >= USUAL_SWEEPS && round % 2 == 0;
        sweep_once(&sweep, in_use);
        if (sweep.crossed || work->arena.failed) {
            break;
        }
        if (work->bends.count == 0) {
            sc_trace_faces(&graph);
            return !work->arena.failed;
        }
        work->parts_may_touch = true;
        sc_apply_bends(&graph);
    }
    return false;
}
