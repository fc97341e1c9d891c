#include "link.h"

static void add_run(sc_area_work *work, const sc_run *run, uint32_t ring) {
    if (run) {
        SC_APPEND(work, chains, sc_chain, {.run = run, .ring = ring});
    }
}

/* Adds the edge between two points that lie one after the other in the arena. */
static void add_edge(sc_area_work *work, const double *from, const double *u, const double *v,
                     double slack) {
    const double *to = from + work->dimensions;
    sc_run *run = sc_same_place(from, to) ? NULL : sc_arena_take(&work->arena, 1, sizeof *run);
    if (run) {
        *run = (sc_run){sc_box_around(from, to), from, 1, (uint32_t)work->dimensions, {NULL, NULL}};
        SC_APPEND(work, chains, sc_chain,
                  {.run = run, .line = {u, v}, .slack = slack, .ring = SC_NONE});
    }
}

static void copy_point(const sc_area_work *work, double *to, const double *from) {
    memcpy(to, from, 2 * sizeof(double));
    for (size_t axis = 2; axis < work->dimensions; axis++) {
        to[axis] = from[axis];
    }
}

static double slack_of(const sc_area_work *work, const double *point) {
    return sc_rounding_slack(work->call->window.type, point);
}

/* Adds some of the area's edge from `start`. An end that is NULL is the edge's own. */
static void add_cut_edge(sc_area_work *work, const double *start, const double *from,
                         const double *to) {
    const double *end = start + work->dimensions;
    double *points = sc_arena_take(&work->arena, 2, work->dimensions * sizeof(double));
    if (points) {
        copy_point(work, points, from && !sc_same_place(from, start) ? from : start);
        copy_point(work, points + work->dimensions, to && !sc_same_place(to, end) ? to : end);
        add_edge(work, points, start, end,
                 sc_larger(from ? slack_of(work, from) : 0, to ? slack_of(work, to) : 0));
    }
}

static void add_between(sc_area_work *work, uint32_t ring, const double *first,
                        const double *last) {
    if (first < last) {
        add_run(work, sc_run_between(&work->arena, sc_ring_at(work, ring)->run, first, last), ring);
    }
}

static void add_area_arc(sc_area_work *work, const sc_crossing *from, const sc_crossing *to) {
    const double *first = sc_area_vertex(work, from->edge), *last = sc_area_vertex(work, to->edge);
    const bool wraps = from->wraps[SC_ALONG_AREA];
    if (first == last && !wraps) {
        add_cut_edge(work, first, from->point, to->point);
        return;
    }
    add_cut_edge(work, first, from->point, NULL);
    first += work->dimensions;
    if (wraps) {
        const sc_run *ring = sc_ring_at(work, from->ring)->run;
        add_between(work, from->ring, first, sc_run_last(ring));
        first = ring->first;
    }
    add_between(work, from->ring, first, last);
    add_cut_edge(work, last, NULL, to->point);
}

/* Scaled down, so that no sum of lengths overflows. It avoids hypot, whose bits vary by platform.
 */
static double scaled_length(const double *a, const double *b) {
    const double x = fabs(b[0] * 0x1p-40 - a[0] * 0x1p-40),
                 y = fabs(b[1] * 0x1p-40 - a[1] * 0x1p-40);
    const double longer = sc_larger(x, y), ratio = longer > 0 ? (x > y ? y : x) / longer : 0;
    return longer * sqrt(1 + ratio * ratio);
}

/* Gives the inner points attributes that run evenly from the first point's to the last one's. */
static void spread_attributes(const sc_area_work *work, double *points, size_t edges) {
    const size_t dimensions = work->dimensions;
    const double *first = points, *last = points + edges * dimensions;
    double total = 0, gone = 0;
    for (const double *point = first; point < last; point += dimensions) {
        total += scaled_length(point, point + dimensions);
    }
    for (double *point = points + dimensions; point < last; point += dimensions) {
        gone += scaled_length(point - dimensions, point);
        const double share = total > 0 ? gone / total : 0;
        for (size_t axis = 2; axis < dimensions; axis++) {
            const double from = first[axis], to = last[axis];
            const double value = from == to || share == 0 ? from
                                 : share == 1             ? to
                                 : isfinite(to - from)    ? from + share * (to - from)
                                                          : from * (1 - share) + to * share;
            point[axis] = isnan(value) ? NAN : sc_round_to(work->call->window.type, value);
        }
    }
}

/* Adds `edges` edges of a window's ring from its edge `edge`, between two given points. */
static void add_window_edges(sc_area_work *work, const sc_outline *outline, uint32_t ring,
                             uint32_t edge, size_t edges, const double *from, const double *to) {
    const size_t dimensions = work->dimensions;
    const uint32_t start = outline->ring_starts[ring], end = outline->ring_starts[ring + 1] - 1;
    double *points = sc_arena_take(&work->arena, edges + 1, dimensions * sizeof(double));
    if (!points) {
        return;
    }
    copy_point(work, points, from);
    for (size_t i = 1, vertex = edge; i < edges; i++) {
        vertex = vertex + 1 < end ? vertex + 1 : start;
        memcpy(points + i * dimensions, sc_outline_point(outline, vertex), 2 * sizeof(double));
    }
    copy_point(work, points + edges * dimensions, to);
    if (dimensions > 2) {
        spread_attributes(work, points, edges);
    }
    for (size_t i = 0, unmoved = 0; i < edges; i++, edge = edge + 1 < end ? edge + 1 : start) {
        if (!outline->is_rect && i > 0 && i + 1 < edges && !sc_outline_note_at(outline, edge)) {
            unmoved++;
            continue;
        }
        const double *point = points + i * dimensions, *line = sc_outline_line(outline, edge);
        if (unmoved) {
            add_run(work,
                    sc_run_build(&work->arena, work->bounds, point - unmoved * dimensions, unmoved,
                                 dimensions),
                    SC_NONE);
            unmoved = 0;
        }
        /* A cut stays on its side of a rectangle. */
        const double slack = sc_larger(slack_of(work, point), slack_of(work, point + dimensions));
        add_edge(work, point, line, line + 2, outline->is_rect ? 0 : slack);
    }
}

static size_t edges_of(const sc_outline *outline, uint32_t ring) {
    return outline->ring_starts[ring + 1] - outline->ring_starts[ring] - 1;
}

static void add_window_arc(sc_area_work *work, const sc_outline *outline, const sc_crossing *from,
                           const sc_crossing *to) {
    const size_t turn = from->wraps[SC_ALONG_WINDOW] ? edges_of(outline, from->window_ring) : 0;
    add_window_edges(work, outline, from->window_ring, from->window_edge,
                     turn + to->window_edge - from->window_edge + 1, from->point, to->point);
}

static void reverse_strands_from(sc_area_work *work, size_t first) {
    for (size_t low = first, high = work->chains.count; low < high--; low++) {
        const sc_chain early = *sc_chain_at(work, low);
        *sc_chain_at(work, low) = *sc_chain_at(work, high);
        *sc_chain_at(work, high) = early;
        sc_chain_at(work, low)->reversed = sc_chain_at(work, high)->reversed = true;
    }
}

/* Makes a loop of the chains from `first`, unless they are too few edges to hold any ground. */
static void close_loop(sc_area_work *work, size_t first, const sc_ring *uncut) {
    sc_loop loop = {.box = SC_EMPTY_BOX,
                    .first_chain = (uint32_t)first,
                    .past_chain = (uint32_t)work->chains.count,
                    .share = (uint32_t)work->shares.count,
                    .kin = (uint32_t)work->loops.count,
                    .is_hole = uncut && uncut->is_hole};
    size_t edges = 0;
    for (size_t i = first; i < work->chains.count; i++) {
        sc_chain *chain = sc_chain_at(work, i);
        chain->loop = (uint32_t)work->loops.count;
        loop.box = sc_box_of_both(&loop.box, &chain->run->box);
        edges += chain->run->edges;
    }
    if (edges < 3) {
        work->chains.count = first;
    } else {
        SC_APPEND(work, loops, sc_loop, loop);
    }
}

/* Adds the kept arc from a crossing, and returns the crossing at its other end. */
static sc_crossing *follow(sc_area_work *work, const sc_outline *outline, sc_crossing *here,
                           size_t along) {
    sc_crossing *there = (sc_crossing *)work->crossings.items + here->mate[along];
    const bool ahead = here->ahead[along];
    const size_t first = work->chains.count;
    if (along == SC_ALONG_AREA) {
        add_area_arc(work, ahead ? here : there, ahead ? there : here);
    } else {
        add_window_arc(work, outline, ahead ? here : there, ahead ? there : here);
    }
    if (!ahead) {
        reverse_strands_from(work, first);
    }
    here->linked = true;
    return there;
}

void sc_link_crossings(sc_area_work *work, const sc_outline *outline) {
    for (size_t i = 0; i < work->crossings.count; i++) {
        sc_crossing *here = (sc_crossing *)work->crossings.items + i;
        if (!here->linked && here->ahead[SC_ALONG_AREA]) {
            const size_t first = work->chains.count;
            while (!here->linked) {
                if (!sc_area_continues(work, 8)) {
                    return;
                }
                here = follow(work, outline, here, SC_ALONG_AREA);
                here = follow(work, outline, here, SC_ALONG_WINDOW);
            }
            close_loop(work, first, NULL);
        }
    }
}

void sc_keep_ring(sc_area_work *work, uint32_t ring) {
    const size_t first = work->chains.count;
    add_run(work, sc_ring_at(work, ring)->run, ring);
    close_loop(work, first, sc_ring_at(work, ring));
}

void sc_keep_window_ring(sc_area_work *work, const sc_outline *outline, uint32_t ring) {
    const size_t first = work->chains.count;
    const uint32_t start = outline->ring_starts[ring];
    double point[SIMDCLIP_MAX_DIMENSIONS];
    for (size_t axis = 2; axis < work->dimensions; axis++) {
        point[axis] = isnan(work->first_vertex[axis]) ? NAN : work->first_vertex[axis] + 0.0;
    }
    memcpy(point, sc_outline_point(outline, start), 2 * sizeof(double));
    add_window_edges(work, outline, ring, start, edges_of(outline, ring), point, point);
    close_loop(work, first, NULL);
}
