/* Clips one part of an area (a shell with its holes) to a polygon window. It finds where the part's
 * rings cross the window's true boundary, its "outline", and which arcs of each lie within the
 * other. link.c then joins the kept arcs into loops, the candidate rings of the result. Both have
 * "runs", trees of boxes over their edges, so only edges that lie close are compared.
 *
 * The window is perturbed symbolically: it is taken to be moved by an infinitesimal towards +x, and
 * by a far smaller one towards +y. So no vertex lies on an edge of the other, and every contact is
 * a crossing. A "probe" is a point with such a perturbation. Moving the window one way is the same
 * as moving the part's vertices the other way. */
#include "overlay/link.h"
#include "overlay/partition.h"
#include "overlay/piece.h"
#include "overlay/sweep.h"
#include "window/polygon/locator.h"
#include "windows.h"

typedef struct overlay {
    sc_area_work *work;
    const sc_outline *outline;
    uint32_t part;
    uint32_t ring, window_ring; /* those that are being searched */
    /* Whether two edges cross away from their ends, so that the part surely has area on both sides
     * of the window. */
    bool crosses_properly;
    const uint32_t *order[2]; /* of the crossings, along the part and along the window */
    bool *starts_inside; /* for each ring of the part, whether its first vertex is in the window */
    sc_item_tree part_rings; /* the boxes of the part's rings; made when first needed */
} overlay;

static sc_probe window_vertex(const sc_outline *outline, size_t vertex) {
    const sc_outline_note *note = sc_outline_note_at(outline, vertex);
    return (sc_probe){
        sc_outline_point(outline, vertex), {1, 1}, note && note->rounded ? note->lines : NULL};
}

/* Whether two probes lie on opposite sides of the line from a to b. Clears `strictly` if either
 * would lie on the line but for its perturbation. */
static bool separates(const double *a, const double *b, const sc_probe *from, const sc_probe *to,
                      bool *strictly) {
    const int first = sc_unperturbed_side(a, b, from), last = sc_unperturbed_side(a, b, to);
    *strictly &= first && last;
    return (first ? first : sc_perturbed_side(a, b, from)) !=
           (last ? last : sc_perturbed_side(a, b, to));
}

static void visit_edges(void *context, const double *a, const double *window_edge) {
    overlay *over = context;
    sc_area_work *work = over->work;
    const uint32_t edge = (uint32_t)((size_t)(window_edge - over->outline->points) / 2);
    const double *b = a + work->dimensions, *line = sc_outline_line(over->outline, edge);
    const sc_probe from = window_vertex(over->outline, edge),
                   to = window_vertex(over->outline, edge + 1);
    bool strictly = true;
    if (separates(a, b, &from, &to, &strictly) &&
        separates(line, line + 2, &(sc_probe){a, {-1, -1}, NULL}, &(sc_probe){b, {-1, -1}, NULL},
                  &strictly)) {
        over->crosses_properly |= strictly;
        SC_APPEND(work, crossings, sc_crossing,
                  {.ring = over->ring,
                   .edge = sc_area_vertex_number(work, a),
                   .window_ring = over->window_ring,
                   .window_edge = edge});
    }
}

/* Appends the run's edges whose leaves meet the box. */
static void list_edges_near(sc_edge_set *set, const sc_run *run, const sc_box *box) {
    if (!sc_boxes_meet(&run->box, box)) {
        return;
    }
    if (run->half[0]) {
        list_edges_near(set, run->half[0], box);
        list_edges_near(set, run->half[1], box);
        return;
    }
    for (size_t i = 0; i < run->edges; i++) {
        set->edges[set->count++] = sc_run_vertex(run, i);
    }
}

static size_t vertex_count_of(const sc_outline *outline) {
    return outline->rings.count ? outline->ring_starts[outline->rings.count] : 0;
}

/* The ring of the outline that has this vertex. */
static uint32_t ring_of(const sc_outline *outline, size_t vertex) {
    uint32_t least = 0, most = (uint32_t)outline->rings.count - 1;
    while (least < most) {
        const uint32_t middle = least + (most - least) / 2;
        if (outline->ring_starts[middle + 1] <= vertex) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

static sc_pair_search search_for_crossings(overlay *over, int64_t budget) {
    sc_pair_search search = sc_pair_search_within(budget, over->work->call->task);
    search.visit = visit_edges;
    search.context = over;
    search.margin = 4 * over->outline->tolerance;
    return search;
}

SC_NO_INLINE void find_crossings_by_partition(overlay *over, const sc_run *run) {
    sc_area_work *work = over->work;
    const sc_outline *outline = over->outline;
    const sc_arena_place before = work->arena.place;
    const size_t size = sizeof(const double *), first = work->crossings.count;
    sc_edge_set own = {sc_arena_take(&work->arena, run->edges, size), 0, work->dimensions};
    sc_edge_set others = {sc_arena_take(&work->arena, vertex_count_of(outline), size), 0, 2};
    if (!own.edges || !others.edges) {
        return;
    }
    list_edges_near(&own, run, &work->call->window.box);
    sc_item_search near = sc_item_search_for(&outline->rings, &run->box);
    for (const sc_boxed_item *item; (item = sc_item_search_next(&near));) {
        list_edges_near(&others, outline->runs[item->item], &run->box);
    }
    sc_pair_search search = search_for_crossings(over, INT64_MAX);
    sc_partition_pairs(&search, own, others);
    sc_crossing *crossings = work->crossings.items;
    for (size_t i = first; i < work->crossings.count; i++) {
        crossings[i].window_ring = ring_of(outline, crossings[i].window_edge);
    }
    work->arena.place = before;
}

/* The trees of boxes are quickest, unless many boxes overlap. So they get
 * about as many steps as a partition would take. */
static void find_crossings(overlay *over, const sc_run *run) {
    enum { STEPS_PER_EDGE = 64, FEWEST_STEPS = 1 << 14 };
    sc_area_work *work = over->work;
    const size_t first = work->crossings.count;
    const int64_t edges = (int64_t)run->edges + (int64_t)vertex_count_of(over->outline);
    sc_pair_search search = search_for_crossings(over, FEWEST_STEPS + STEPS_PER_EDGE * edges);
    sc_item_search near = sc_item_search_for(&over->outline->rings, &run->box);
    for (const sc_boxed_item *item; search.budget >= 0 && (item = sc_item_search_next(&near));) {
        over->window_ring = item->item;
        sc_run_pairs(&search, run, over->outline->runs[item->item]);
    }
    if (sc_area_continues(work, (size_t)near.steps) && search.budget < 0) {
        work->crossings.count = first;
        find_crossings_by_partition(over, run);
        sc_area_continues(work, 1);
    }
}

/* Whether the perturbed window contains a vertex of the part. That is the same as asking the
 * unperturbed window about the point moved a tiny step towards -x, and a far smaller one towards
 * -y. A locator tests the point a tiny step along a segment and a far smaller one to its left, so a
 * segment that heads towards -x gives just that. */
static bool window_contains(sc_area_work *work, const double *point) {
    if (point[0] == -DBL_MAX) {
        return false;
    }
    sc_locator locator;
    sc_locator_init(&locator, work->call->window.polygon, work->call->near_children,
                    work->call->task);
    sc_locator_move_to(
        &locator, point,
        (const double[]){sc_larger(point[0] - fabs(point[0]) - 1, -DBL_MAX), point[1]});
    const bool contained = locator.parts.count > 0;
    work->arena.failed |= !sc_locator_finish(&locator);
    sc_area_continues(work, 4 + locator.edge_tests);
    return contained;
}

/* Whether the part contains a perturbed vertex of the window, by the even-odd rule. */
static bool part_contains(overlay *over, size_t window_vertex_number) {
    sc_area_work *work = over->work;
    const sc_part *part = sc_part_at(work, over->part);
    const uint32_t count = part->past_ring - part->first_ring;
    if (!over->part_rings.items) {
        sc_boxed_item *items = sc_arena_take(&work->arena, count, sizeof *items);
        for (uint32_t i = 0; items && i < count; i++) {
            const uint32_t ring = part->first_ring + i;
            items[i] = (sc_boxed_item){sc_ring_at(work, ring)->run->box, ring, 0};
        }
        if (!items ||
            !sc_item_tree_build(&over->part_rings, work->call->task, &work->arena, items, count)) {
            over->part_rings.items = NULL;
            return false;
        }
    }
    const sc_probe probe = window_vertex(over->outline, window_vertex_number);
    const sc_box box = sc_box_around(probe.at, probe.at);
    sc_item_search near = sc_item_search_for(&over->part_rings, &box);
    bool odd = false;
    int64_t budget = 0;
    for (const sc_boxed_item *item; (item = sc_item_search_next(&near));) {
        odd ^= sc_run_crosses_ray(sc_ring_at(work, item->item)->run, 0, &probe, &budget);
    }
    sc_area_continues(work, (size_t)(near.steps - budget));
    return odd;
}

static const sc_crossing *crossing_at(const overlay *over, size_t along, size_t index) {
    return (const sc_crossing *)over->work->crossings.items + over->order[along][index];
}

/* The position, in the sorted order, of the first crossing on this ring or a later one. */
static size_t first_from_ring(const overlay *over, size_t along, uint32_t ring) {
    size_t least = 0, most = over->work->crossings.count;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        const sc_crossing *crossing = crossing_at(over, along, middle);
        if ((along == SC_ALONG_AREA ? crossing->ring : crossing->window_ring) < ring) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

/* Finds and orders the crossings, and pairs them along the window. False if memory ran out. */
static bool find_and_pair_crossings(overlay *over) {
    sc_area_work *work = over->work;
    const sc_part *part = sc_part_at(work, over->part);
    over->starts_inside =
        sc_arena_take(&work->arena, part->past_ring - part->first_ring, sizeof(bool));
    work->crossings.count = 0;
    for (over->ring = part->first_ring; over->ring < part->past_ring && sc_area_continues(work, 1);
         over->ring++) {
        const sc_run *run = sc_ring_at(work, over->ring)->run;
        /* The window's raster can tell for most rings that no edge comes near. */
        const int32_t window_part = sc_raster_part(work->call->window.polygon, &run->box);
        if (window_part == SC_UNKNOWN_PART) {
            find_crossings(over, run);
        }
        over->starts_inside[over->ring - part->first_ring] = window_part == SC_UNKNOWN_PART
                                                                 ? window_contains(work, run->first)
                                                                 : window_part != SC_NO_PART;
    }
    if (!sc_cut_crossings(work, over->outline)) {
        return false;
    }
    for (size_t along = 0; along < 2; along++) {
        over->order[along] = sc_order_crossings(work, over->outline, along);
    }
    for (size_t first = 0; first < work->crossings.count && !work->arena.failed;) {
        const sc_crossing *crossing = crossing_at(over, SC_ALONG_WINDOW, first);
        const size_t past = first_from_ring(over, SC_ALONG_WINDOW, crossing->window_ring + 1);
        sc_pair_crossings(work, SC_ALONG_WINDOW, over->order[SC_ALONG_WINDOW], first, past,
                          part_contains(over, crossing->window_edge));
        first = past;
    }
    return !work->arena.failed;
}

/* A ring of the window that has no crossing and lies within the part is a ring of the result,
 * whichever side is kept. */
static void keep_enclosed_window_rings(overlay *over) {
    const sc_box *box = &sc_part_at(over->work, over->part)->box;
    sc_item_search near = sc_item_search_for(&over->outline->rings, box);
    for (const sc_boxed_item *item;
         !over->work->arena.failed && (item = sc_item_search_next(&near));) {
        if (sc_box_contains(box, &item->box) &&
            first_from_ring(over, SC_ALONG_WINDOW, item->item) ==
                first_from_ring(over, SC_ALONG_WINDOW, item->item + 1) &&
            part_contains(over, over->outline->ring_starts[item->item])) {
            sc_keep_window_ring(over->work, over->outline, item->item);
        }
    }
    sc_area_continues(over->work, (size_t)near.steps);
}

/* Adds the loops of one side. True if they are the part's rings and no other. */
static bool add_loops(overlay *over, bool inside) {
    sc_area_work *work = over->work;
    const sc_part *part = sc_part_at(work, over->part);
    bool whole = work->crossings.count == 0;
    work->surface = part->surface;
    size_t past = 0;
    for (uint32_t ring = part->first_ring; ring < part->past_ring; ring++) {
        const size_t first = past;
        for (; past < work->crossings.count && crossing_at(over, SC_ALONG_AREA, past)->ring == ring;
             past++) {
            ((sc_crossing *)work->crossings.items)[over->order[SC_ALONG_AREA][past]].linked = false;
        }
        const bool starts_kept = over->starts_inside[ring - part->first_ring] == inside;
        whole &= starts_kept;
        if (first == past && starts_kept) {
            sc_keep_ring(work, ring);
        }
        sc_pair_crossings(work, SC_ALONG_AREA, over->order[SC_ALONG_AREA], first, past,
                          starts_kept);
    }
    sc_link_crossings(work, over->outline);
    const size_t loops = work->loops.count;
    keep_enclosed_window_rings(over);
    return whole && work->loops.count == loops;
}

/* Whether the part has any area on that side of the window. It builds the loops and sweeps them,
 * which cancels edges that coincide, and then discards them again. */
static bool has_area_on_side(overlay *over, bool inside) {
    sc_area_work *work = over->work;
    const size_t chains = work->chains.count;
    const bool parts_may_touch = work->parts_may_touch;
    sc_clipped_part trial = {.part = over->part, .first_loop = (uint32_t)work->loops.count};
    add_loops(over, inside);
    trial.past_loop = (uint32_t)work->loops.count;
    const bool found = work->arena.failed || !sc_sweep(work, &trial, 1, SC_FILL_ODD) ||
                       work->loops.count > trial.past_loop;
    work->loops.count = trial.first_loop;
    work->chains.count = chains;
    work->parts_may_touch = parts_may_touch;
    return found;
}

void sc_clip_part_to_polygon(sc_area_work *work, uint32_t part, bool inside) {
    const int32_t window_part =
        sc_raster_part(work->call->window.polygon, &sc_part_at(work, part)->box);
    bool whole_inside = window_part != SC_NO_PART;
    if (window_part == SC_UNKNOWN_PART) {
        overlay over = {
            .work = work, .outline = sc_outline_of(work->call, work->bounds), .part = part};
        if (!over.outline || !find_and_pair_crossings(&over)) {
            work->arena.failed = true;
            return;
        }
        /* A part that only touches the window's boundary gets crossings from the perturbation
         * alone. It must still be returned whole and unchanged, so it is cut only if it has area on
         * both sides. */
        const bool only_touches = work->crossings.count > 0 && !over.crosses_properly;
        whole_inside = !only_touches || has_area_on_side(&over, true);
        if (!only_touches || (whole_inside && has_area_on_side(&over, false))) {
            const size_t first_loop = work->loops.count;
            sc_piece_add_loops(work, part, first_loop, add_loops(&over, inside));
            return;
        }
    }
    if (whole_inside == inside) {
        sc_piece_add_whole_part(work, part);
    }
}
