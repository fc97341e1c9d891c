/* The last step of the sweep (sweep.c): reads the rings of valid polygons off a planar graph. The
 * sweep has linked each edge on the boundary of the filled region to the next, and noted the
 * nearest boundary edge under it.
 *
 * Edges that bound the same face are grouped by union-find: an edge joins its successor, and an
 * edge with the face below it also joins the edge under it, which ties each hole to its shell. Each
 * boundary is then followed, and split into simple rings wherever it returns to a node (a vertex).
 * A face is connected, so its one shell and its holes make a valid polygon. */
#include "graph.h"

typedef struct found_ring {
    uint32_t face, first, count; /* its edges are among the tracer's `ordered` */
    bool is_hole;
} found_ring;

typedef struct tracer {
    sc_graph *graph;
    uint32_t *face;    /* for each edge, its parent in the union-find forest of faces */
    uint32_t *path;    /* the edges that have been followed and are in no ring yet */
    uint32_t *on_path; /* for each node, where the path leaves it, or SC_NONE */
    uint32_t *ordered;
    found_ring *rings;
    uint32_t ordered_count, ring_count;
} tracer;

static uint32_t face_of(const tracer *trace, uint32_t edge) {
    while (trace->face[edge] != edge) {
        edge = trace->face[edge] = trace->face[trace->face[edge]];
    }
    return edge;
}

static void unite(const tracer *trace, uint32_t first, uint32_t second) {
    const uint32_t a = face_of(trace, first), b = face_of(trace, second);
    trace->face[a > b ? a : b] = a > b ? b : a;
}

/* The end of the edge, 0 or 1, at which the boundary enters it. */
static size_t entry_of(const sc_graph *graph, uint32_t edge) {
    return !sc_filled_above(graph, sc_edge_at(graph, edge));
}

static uint32_t start_node(const sc_graph *graph, uint32_t edge) {
    return sc_edge_at(graph, edge)->node[entry_of(graph, edge)];
}

/* Records a simple ring. It is a hole if it turns clockwise at its leftmost node. */
static void add_ring(tracer *trace, const uint32_t *edges, uint32_t count) {
    const sc_graph *graph = trace->graph;
    uint32_t least = 0;
    for (uint32_t i = 0; i < count; i++) {
        least = start_node(graph, edges[i]) < start_node(graph, edges[least]) ? i : least;
        trace->on_path[start_node(graph, edges[i])] = SC_NONE;
        trace->ordered[trace->ordered_count + i] = edges[i];
    }
    const double *before = graph->nodes[start_node(graph, edges[(least ? least : count) - 1])];
    const sc_graph_edge *after = sc_edge_at(graph, edges[least]);
    trace->rings[trace->ring_count++] =
        (found_ring){face_of(trace, edges[0]), trace->ordered_count, count,
                     sc_orientation(before, after->vertex[0], after->vertex[1]) < 0};
    trace->ordered_count += count;
}

/* Follows the boundary from an edge, and cuts off a ring whenever the path meets itself. It clears
 * each edge's `next`, so that none is followed twice. */
static void follow_from(tracer *trace, uint32_t index) {
    const sc_graph *graph = trace->graph;
    for (uint32_t length = 0; sc_edge_at(graph, index)->next != SC_NONE;) {
        sc_graph_edge *edge = sc_edge_at(graph, index);
        trace->on_path[start_node(graph, index)] = length;
        trace->path[length++] = index;
        const uint32_t met = trace->on_path[edge->node[1 - entry_of(graph, index)]];
        if (met != SC_NONE) {
            add_ring(trace, trace->path + met, length - met);
            length = met;
        }
        index = edge->next;
        edge->next = SC_NONE;
    }
}

static int compare_rings(const void *first, const void *second) {
    const found_ring *a = first, *b = second;
    return a->face != b->face         ? sc_compare_counts(a->face, b->face)
           : a->is_hole != b->is_hole ? a->is_hole - b->is_hole
                                      : sc_compare_counts(a->first, b->first);
}

/* Appends the ring to the work's loops. An edge that rounding moved gets a chain (a section of the
 * loop) of its own, so that a later sweep knows its true line. The chains get no boxes, since
 * nothing searches them any more. */
static void append_loop(const tracer *trace, const found_ring *ring, bool clockwise) {
    const sc_graph *graph = trace->graph;
    sc_area_work *work = graph->work;
    const size_t size = work->dimensions * sizeof(double);
    const uint32_t first_chain = (uint32_t)work->chains.count,
                   *edges = trace->ordered + ring->first;
    double *points = sc_arena_take(&work->arena, (size_t)ring->count + 1, size);
    sc_run *run = NULL;
    for (size_t i = 0; i < ring->count && points; i++) {
        const sc_graph_edge *edge = sc_edge_at(graph, edges[i]);
        double *point = points + i * work->dimensions;
        memcpy(point, edge->vertex[entry_of(graph, edges[i])], size);
        if (!run || edge->tolerance > 0 || sc_edge_at(graph, edges[i - 1])->tolerance > 0) {
            run = sc_arena_take(&work->arena, 1, sizeof *run);
            if (!run) {
                return;
            }
            *run = (sc_run){.first = point, .stride = (uint32_t)work->dimensions};
            SC_APPEND(work, chains, sc_chain,
                      {.run = run,
                       .line = {edge->line[0], edge->line[1]},
                       .tolerance = edge->tolerance + edge->drift});
        }
        run->edges++;
    }
    if (points) {
        memcpy(points + ring->count * work->dimensions, points, size);
        SC_APPEND(work, loops, sc_loop,
                  {.first_chain = first_chain,
                   .past_chain = (uint32_t)work->chains.count,
                   .is_hole = ring->is_hole,
                   .reversed = clockwise});
    }
}

void sc_trace_faces(sc_graph *graph) {
    sc_arena *arena = &graph->work->arena;
    const uint32_t count = (uint32_t)graph->work->sweep_edges.count;
    tracer trace = {.graph = graph};
    trace.face = sc_arena_take(arena, count, sizeof(uint32_t));
    trace.path = sc_arena_take(arena, count, sizeof(uint32_t));
    trace.ordered = sc_arena_take(arena, count, sizeof(uint32_t));
    trace.on_path = sc_arena_take(arena, graph->node_count, sizeof(uint32_t));
    trace.rings = sc_arena_take(arena, count / 3, sizeof(found_ring));
    if (arena->failed) {
        return;
    }
    memset(trace.on_path, 0xff, graph->node_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < count; i++) {
        trace.face[i] = i;
    }
    for (uint32_t i = 0; i < count; i++) {
        sc_graph_edge *edge = sc_edge_at(graph, i);
        if (!sc_is_boundary(graph, edge)) {
            edge->next = SC_NONE;
            continue;
        }
        SC_ASSERT(edge->next != SC_NONE);
        unite(&trace, i, edge->next);
        if (!sc_filled_above(graph, edge)) {
            unite(&trace, i, edge->under);
        }
    }
    for (uint32_t i = 0; i < count && sc_area_continues(graph->work, 1); i++) {
        follow_from(&trace, i);
    }
    sc_sort(graph->work->call->task, trace.rings, trace.ring_count, sizeof(found_ring),
            compare_rings);
    for (const found_ring *ring = trace.rings;
         ring < trace.rings + trace.ring_count && sc_area_continues(graph->work, ring->count);
         ring++) {
        append_loop(&trace, ring, sc_edge_at(graph, ring->face)->clockwise);
    }
}
