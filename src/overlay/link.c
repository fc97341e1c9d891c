/* Builds loops, the candidate rings of a clipped polygon. From each crossing between the input (the
 * "area") and the window's boundary (its "outline"), it follows the kept arc of the area to the
 * next crossing, then the kept arc of the window, and so on until the loop closes.
 *
 * A loop is a list of chains. Edges of the input that are unchanged are not copied: their chain
 * refers to a "run", a node in the tree of boxes over their ring. An edge that ends at a rounded
 * crossing is a chain of its own, and records its true line and a tolerance for how far rounding
 * moved it. */
#include "link.h"

#include "attributes.h"

static void add_run(sc_area_work *work, const sc_run *run, uint32_t ring) {
    if (run) {
        SC_APPEND(work, chains, sc_chain, {.run = run, .ring = ring});
    }
}

/* Adds the edge from the point `from` to the point that follows it in memory, unless they are
 * equal. Its true line goes through u and v. */
static void add_edge(sc_area_work *work, const double *from, const double *u, const double *v,
                     double tolerance) {
    const double *to = from + work->dimensions;
    sc_run *run = sc_same_place(from, to) ? NULL : sc_arena_take(&work->arena, 1, sizeof *run);
    if (run) {
        *run = (sc_run){sc_box_around(from, to), from, 1, (uint32_t)work->dimensions, {NULL, NULL}};
        SC_APPEND(work, chains, sc_chain,
                  {.run = run, .line = {u, v}, .tolerance = tolerance, .ring = SC_NONE});
    }
}

static void copy_point(const sc_area_work *work, double *to, const double *from) {
    memcpy(to, from, 2 * sizeof(double));
    for (size_t axis = 2; axis < work->dimensions; axis++) {
        to[axis] = from[axis];
    }
}

static double tolerance_of(const sc_area_work *work, const double *point) {
    return sc_rounding_tolerance(work->call->window.type, point);
}

/* Adds the section between two crossings of the area's edge that begins at `start`. NULL in place
 * of a crossing stands for that end of the edge. */
static void add_cut_edge(sc_area_work *work, const double *start, const double *from,
                         const double *to) {
    const double *end = start + work->dimensions;
    double *points = sc_arena_take(&work->arena, 2, work->dimensions * sizeof(double));
    if (points) {
        copy_point(work, points, from && !sc_same_place(from, start) ? from : start);
        copy_point(work, points + work->dimensions, to && !sc_same_place(to, end) ? to : end);
        add_edge(work, points, start, end,
                 sc_larger(from ? tolerance_of(work, from) : 0, to ? tolerance_of(work, to) : 0));
    }
}

/* Adds the unchanged edges between two vertices of a ring. */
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

/* Copies a vertex of the window, and gives it the attributes that the part has there. */
static void copy_window_vertex(sc_area_work *work, double *to, const double *from) {
    memcpy(to, from, 2 * sizeof(double));
    if (work->dimensions > 2) {
        sc_surface_interpolate(work, work->surface, to);
    }
}

/* Adds `edges` edges of a window's ring, beginning with its edge `edge`. The first starts at the
 * point `from`, and the last ends at `to`. */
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
        copy_window_vertex(work, points + i * dimensions, sc_outline_point(outline, vertex));
    }
    copy_point(work, points + edges * dimensions, to);
    for (size_t i = 0, unmoved = 0; i < edges; i++, edge = edge + 1 < end ? edge + 1 : start) {
        /* Edges with no rounded end are gathered into one run. */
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
        /* Rounding moves a crossing along a rectangle's side, but never off it. */
        const double tolerance =
            sc_larger(tolerance_of(work, point), tolerance_of(work, point + dimensions));
        add_edge(work, point, line, line + 2, outline->is_rect ? 0 : tolerance);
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

static void reverse_chains_from(sc_area_work *work, size_t first) {
    for (size_t low = first, high = work->chains.count; low < high--; low++) {
        const sc_chain early = *sc_chain_at(work, low);
        *sc_chain_at(work, low) = *sc_chain_at(work, high);
        *sc_chain_at(work, high) = early;
        sc_chain_at(work, low)->reversed = sc_chain_at(work, high)->reversed = true;
    }
}

/* Makes a loop of the chains from `first` on, unless they enclose nothing because they have too few
 * edges, or a box of no area. The edges alone do not tell, since repeated vertices make edges of no
 * length. `uncut` is the input ring that they are all of, or NULL. */
static void close_loop(sc_area_work *work, size_t first, const sc_ring *uncut) {
    sc_loop loop = {.box = SC_EMPTY_BOX,
                    .first_chain = (uint32_t)first,
                    .past_chain = (uint32_t)work->chains.count,
                    .clipped = (uint32_t)work->clipped_parts.count,
                    .parent = (uint32_t)work->loops.count,
                    .is_hole = uncut && uncut->is_hole};
    size_t edges = 0;
    for (size_t i = first; i < work->chains.count; i++) {
        sc_chain *chain = sc_chain_at(work, i);
        chain->loop = (uint32_t)work->loops.count;
        loop.box = sc_box_of_both(&loop.box, &chain->run->box);
        edges += chain->run->edges;
    }
    if (edges < 3 || (!uncut && !sc_boxes_overlap(&loop.box, &loop.box))) {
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
        reverse_chains_from(work, first);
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
    double point[SIMDCLIP_MAX_DIMENSIONS] = {0};
    copy_window_vertex(work, point, sc_outline_point(outline, start));
    add_window_edges(work, outline, ring, start, edges_of(outline, ring), point, point);
    close_loop(work, first, NULL);
}
