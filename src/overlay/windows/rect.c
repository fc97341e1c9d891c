/* Clips one part (a shell with its holes) to a rectangle or a grid cell. It finds where the rings
 * cross the four sides, by descending their "runs", which are binary trees of boxes over their
 * edges. link.c then joins the kept arcs into loops, the candidate rings of the result.
 *
 * The rectangle is perturbed symbolically: it is taken to be larger by an infinitesimal if the
 * inside is kept, and smaller if the outside is. So no vertex lies on it, and the part's own
 * vertices along the boundary are kept. A "probe" is a point with such a perturbation. */
#include "overlay/link.h"
#include "overlay/piece.h"
#include "windows.h"

/* Side k runs counter-clockwise from corner k, and side 0 is the bottom. */
typedef struct perturbed_rect {
    sc_area_work *work;
    bool inside; /* the side that is kept */
    /* The closed box of the doubles that lie within the perturbed rectangle. */
    sc_box interior;
    double corners[5][2];
} perturbed_rect;

static perturbed_rect perturb(sc_area_work *work, const sc_box *rect, bool inside) {
    const double *low = rect->low, *high = rect->high;
    perturbed_rect made = {work,
                           inside,
                           *rect,
                           {{low[0], low[1]},
                            {high[0], low[1]},
                            {high[0], high[1]},
                            {low[0], high[1]},
                            {low[0], low[1]}}};
    for (size_t axis = 0; !inside && axis < 2; axis++) {
        made.interior.low[axis] = nextafter(low[axis], INFINITY);
        made.interior.high[axis] = nextafter(high[axis], -INFINITY);
    }
    return made;
}

static sc_probe corner_of(const perturbed_rect *rect, size_t corner) {
    static const int outwards[5][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}};
    const int way = rect->inside ? 1 : -1;
    return (sc_probe){
        rect->corners[corner], {way * outwards[corner][0], way * outwards[corner][1]}, NULL};
}

/* `sides` has a bit for each side that one end of the edge lies beyond. This adds the crossing with
 * one of them, if there is any. `is_sure` says that the edge crosses the line of only one side, and
 * so must cross that side itself. */
static void cross_one_of(const perturbed_rect *rect, uint32_t ring, const double *a, unsigned sides,
                         bool is_sure) {
    sc_area_work *work = rect->work;
    for (; sides; sides &= sides - 1) {
        const uint32_t side = (uint32_t)__builtin_ctz(sides);
        const sc_probe from = corner_of(rect, side), to = corner_of(rect, side + 1);
        const double *b = a + work->dimensions;
        if (is_sure || sc_probe_side(a, b, &from) != sc_probe_side(a, b, &to)) {
            SC_APPEND(work, crossings, sc_crossing,
                      {.ring = ring, .edge = sc_area_vertex_number(work, a), .window_edge = side});
            return;
        }
    }
}

static void find_crossings(const perturbed_rect *rect, const sc_run *run, uint32_t ring) {
    if (sc_box_contains(&rect->interior, &run->box) || !sc_boxes_meet(&rect->interior, &run->box)) {
        return;
    }
    if (run->half[0]) {
        find_crossings(rect, run->half[0], ring);
        find_crossings(rect, run->half[1], ring);
        return;
    }
    if (!sc_area_continues(rect->work, run->edges)) {
        return;
    }
    unsigned from = sc_box_outcode(&rect->interior, run->first);
    for (size_t i = 0; i < run->edges; i++) {
        const double *a = sc_run_vertex(run, i);
        const unsigned to = sc_box_outcode(&rect->interior, a + run->stride), both = from | to;
        if (both && !(from & to)) {
            const bool is_sure = (both & (both - 1)) == 0;
            cross_one_of(rect, ring, a, from, is_sure);
            cross_one_of(rect, ring, a, to, is_sure);
        }
        from = to;
    }
}

/* Finds and pairs the crossings of one ring, given those of its runs that may meet the rectangle.
 * True if the ring is kept uncut. */
static bool trace_ring(const perturbed_rect *rect, const sc_ring_run *runs, size_t count) {
    sc_area_work *work = rect->work;
    const size_t first = work->crossings.count;
    for (size_t i = 0; i < count; i++) {
        find_crossings(rect, runs[i].run, runs[i].ring);
    }
    const double *start = sc_ring_at(work, runs->ring)->run->first;
    const bool starts_kept = (sc_box_outcode(&rect->interior, start) == 0) == rect->inside;
    if (work->crossings.count == first && starts_kept) {
        sc_keep_ring(work, runs->ring);
        return true;
    }
    if (!work->arena.failed) {
        sc_pair_crossings(work, SC_ALONG_AREA, NULL, first, work->crossings.count, starts_kept);
    }
    return false;
}

/* Closes the kept arcs of the rings along the sides. The sides are kept where they are inside the
 * part, which alternates at each crossing from the state at corner 0. */
static void close_along_sides(const perturbed_rect *rect, bool contains_corner) {
    sc_area_work *work = rect->work;
    static const uint32_t ring_starts[] = {0, 5};
    double *corners = sc_arena_take(&work->arena, 1, sizeof rect->corners);
    if (!corners) {
        return;
    }
    memcpy(corners, rect->corners, sizeof rect->corners);
    const sc_outline outline = {.points = corners, .ring_starts = ring_starts, .is_rect = true};
    if (work->crossings.count == 0) {
        if (contains_corner) {
            sc_keep_window_ring(work, &outline, 0);
        }
        return;
    }
    const uint32_t *order = sc_cut_crossings(work, &outline)
                                ? sc_order_crossings(work, &outline, SC_ALONG_WINDOW)
                                : NULL;
    if (order) {
        sc_pair_crossings(work, SC_ALONG_WINDOW, order, 0, work->crossings.count, contains_corner);
        sc_link_crossings(work, &outline);
    }
}

bool sc_part_contains(const sc_area_work *work, const sc_part *part, const sc_probe *probe) {
    bool odd = false;
    int64_t budget = 0;
    for (size_t ring = part->first_ring; ring < part->past_ring; ring++) {
        odd ^= sc_run_crosses_ray(sc_ring_at(work, ring)->run, 0, probe, &budget);
    }
    return odd;
}

void sc_clip_part_to_rect(sc_area_work *work, uint32_t part, const sc_box *rect, bool inside) {
    const sc_part *own = sc_part_at(work, part);
    const bool is_within = sc_box_contains(rect, &own->box);
    if (is_within || !sc_boxes_overlap(rect, &own->box) || !sc_boxes_overlap(rect, rect)) {
        if (is_within == inside) {
            sc_piece_add_whole_part(work, part);
        }
        return;
    }
    const perturbed_rect made = perturb(work, rect, inside);
    const size_t first_loop = work->loops.count;
    bool whole = true;
    work->crossings.count = 0;
    work->surface = own->surface;
    for (uint32_t ring = own->first_ring; ring < own->past_ring; ring++) {
        whole &= trace_ring(&made, &(sc_ring_run){sc_ring_at(work, ring)->run, ring}, 1);
    }
    const sc_probe corner = corner_of(&made, 0);
    const bool contains_corner = sc_part_contains(work, own, &corner);
    close_along_sides(&made, contains_corner);
    sc_piece_add_loops(work, part, first_loop, whole && !contains_corner);
}

void sc_clip_part_to_cell(sc_area_work *work, uint32_t part, const sc_box *rect,
                          const sc_ring_run *runs, size_t count, bool contains_corner) {
    const perturbed_rect made = perturb(work, rect, true);
    const size_t first_loop = work->loops.count;
    work->crossings.count = 0;
    work->surface = sc_part_at(work, part)->surface;
    for (size_t first = 0, past = 0; first < count; first = past) {
        while (past < count && runs[past].ring == runs[first].ring) {
            past++;
        }
        trace_ring(&made, runs + first, past - first);
    }
    close_along_sides(&made, contains_corner);
    sc_piece_add_loops(work, part, first_loop, false);
}
