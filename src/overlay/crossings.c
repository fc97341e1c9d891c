/* Given the pairs of edges at which a polygon of the input crosses the window's boundary (its
 * "outline"), this file computes the crossing points, sorts them along each ring, and pairs them up
 * as the ends of the arcs that are kept. link.c then joins those arcs into rings. Each point is the
 * exact crossing, rounded once to the call's coordinate type. */
#define SC_BITS 64
#include "dispatch/kernels.h"
#include "exact/cut.h"
#include "link.h"

/* Rounding to f64 and then to f32 gives the same as rounding once, unless the f64 lies exactly
 * halfway between two floats. Subnormal floats have other halfway points, and count as unsafe. */
static bool rounds_safely(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (bits & 0x1fffffff) != 0x10000000 && (value == 0 || !(fabs(value) < FLT_MIN));
}

/* Narrows a point that was computed in f64, or computes it again if that could round it wrongly. */
static void round_to_f32(const sc_area_work *work, const sc_outline *outline,
                         const sc_crossing *crossing, double *point) {
    bool safe = true;
    for (size_t axis = 0; axis < work->dimensions; axis++) {
        safe = safe && rounds_safely(point[axis]);
        point[axis] = sc_round_to(SIMDCLIP_F32, point[axis]);
    }
    if (!safe) {
        const size_t size = work->dimensions * sizeof(double);
        const double *line = sc_outline_line(outline, crossing->window_edge);
        sc_segment segment = {.dimensions = work->dimensions, .type = SIMDCLIP_F32};
        memcpy(segment.start, sc_area_vertex(work, crossing->edge), size);
        memcpy(segment.end, sc_area_vertex(work, crossing->edge + 1), size);
        sc_cut_point(&segment, &(sc_cut){.boundary = sc_edge(line, line + 2)}, point);
    }
}

/* A crossing that was rounded onto an end of its edge becomes that vertex, whose attributes it must
 * then have, whichever of the two ends up in the result. */
static void take_attributes_of_end(const sc_area_work *work, uint32_t edge, double *point) {
    for (size_t end = 0; end < 2; end++) {
        const double *vertex = sc_area_vertex(work, edge + end);
        if (sc_same_place(vertex, point)) {
            memcpy(point + 2, vertex + 2, (work->dimensions - 2) * sizeof(double));
        }
    }
}

enum { LISTED_CUTS = 64 };

/* Computes the points of up to LISTED_CUTS crossings with the vector kernel. For a rectangle, it
 * does only those on the two sides where the coordinate `axis` is constant. */
static void cut_some(const sc_area_work *work, const sc_outline *outline, size_t axis,
                     const sc_crossing *crossings, size_t count, double *points) {
    uint32_t segment[LISTED_CUTS], slot[LISTED_CUTS], edge[LISTED_CUTS];
    double boundaries[4 * LISTED_CUTS];
    uint32_t listed = 0;
    for (uint32_t i = 0; i < count; i++) {
        const double *line = sc_outline_line(outline, crossings[i].window_edge);
        segment[listed] = crossings[i].edge;
        slot[listed] = i;
        if (outline->is_rect) {
            boundaries[listed] = line[axis];
            listed += crossings[i].window_edge % 2 != axis;
        } else {
            memcpy(boundaries + 4 * (size_t)i, line, 4 * sizeof(double));
            edge[listed++] = i;
        }
    }
    if (listed) {
        sc_kernels_for_f64(work->call->isa)
            ->exact_cuts(&(sc_cuts){.count = listed,
                                    .dimensions = work->dimensions,
                                    .starts = sc_area_vertex(work, 0),
                                    .ends = sc_area_vertex(work, 1),
                                    .segment = segment,
                                    .axis = axis,
                                    .level = boundaries,
                                    .edges = outline->is_rect ? NULL : boundaries,
                                    .edge = edge,
                                    .points = points,
                                    .slot = slot});
    }
}

bool sc_cut_crossings(sc_area_work *work, const sc_outline *outline) {
    sc_crossing *crossings = work->crossings.items;
    const size_t count = work->crossings.count, dimensions = work->dimensions;
    double *points = sc_arena_take(&work->arena, count, dimensions * sizeof(double));
    if (work->arena.failed) {
        return false;
    }
    for (size_t first = 0; first < count; first += LISTED_CUTS) {
        const size_t some = count - first < LISTED_CUTS ? count - first : LISTED_CUTS;
        if (!sc_area_continues(work, 4 * some)) {
            return false;
        }
        for (size_t axis = 0; axis <= outline->is_rect; axis++) {
            cut_some(work, outline, axis, crossings + first, some, points + first * dimensions);
        }
    }
    for (size_t i = 0; i < count; i++, points += dimensions) {
        crossings[i].point = points;
        if (work->call->window.type == SIMDCLIP_F32) {
            round_to_f32(work, outline, &crossings[i], points);
        }
        if (dimensions > 2) {
            take_attributes_of_end(work, crossings[i].edge, points);
        }
    }
    return true;
}

/* `place` is the crossing's point, with each coordinate negated if it falls along the edge. */
typedef struct sort_key {
    uint32_t edge, crossing;
    double place[2];
} sort_key;

static int compare_keys(const void *first, const void *second) {
    const sort_key *a = first, *b = second;
    const int order = a->edge != b->edge ? sc_compare_counts(a->edge, b->edge)
                                         : sc_compare_places(a->place, b->place);
    return order ? order : sc_compare_counts(a->crossing, b->crossing);
}

enum { MOST_INSERTED = 24 };

/* Rounding never reverses the order of two points of a line on either axis. So the rounded points
 * give the true order, except where they have become equal, and the order of equal points changes
 * no edge of the result. */
const uint32_t *sc_order_crossings(sc_area_work *work, const sc_outline *outline, size_t along) {
    const sc_crossing *crossings = work->crossings.items;
    const size_t count = work->crossings.count;
    uint32_t *order = sc_arena_take(&work->arena, count, sizeof *order);
    const sc_arena_place before = work->arena.place;
    sort_key *keys = sc_arena_take(&work->arena, count, sizeof *keys);
    if (work->arena.failed) {
        return NULL;
    }
    for (uint32_t i = 0; i < count; i++) {
        const bool on_area = along == SC_ALONG_AREA;
        const uint32_t edge = on_area ? crossings[i].edge : crossings[i].window_edge;
        const double *from = on_area ? sc_area_vertex(work, edge) : sc_outline_line(outline, edge);
        const double *to = from + (on_area ? work->dimensions : 2), *point = crossings[i].point;
        keys[i] = (sort_key){
            edge,
            i,
            {from[0] < to[0] ? point[0] : -point[0], from[1] < to[1] ? point[1] : -point[1]}};
    }
    SC_SORT(work->call->task, keys, count, MOST_INSERTED, compare_keys);
    if (count > MOST_INSERTED && !sc_area_continues(work, count)) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = keys[i].crossing;
    }
    work->arena.place = before;
    return sc_area_continues(work, count) ? order : NULL;
}

void sc_pair_crossings(sc_area_work *work, size_t along, const uint32_t *order, size_t first,
                       size_t past, bool starts_kept) {
    SC_ASSERT((past - first) % 2 == 0);
    sc_crossing *crossings = work->crossings.items;
    for (size_t i = first + starts_kept; i < past; i += 2) {
        const size_t next = i + 1 < past ? i + 1 : first;
        const uint32_t from = order ? order[i] : (uint32_t)i,
                       to = order ? order[next] : (uint32_t)next;
        crossings[from].mate[along] = to;
        crossings[to].mate[along] = from;
        crossings[from].ahead[along] = true;
        crossings[to].ahead[along] = false;
        crossings[from].wraps[along] = crossings[to].wraps[along] = next == first;
    }
}
