/* Finds the attributes of a point within a part, by the rule in attributes.h. The work is to find
 * the nearest edge on each side of the point.
 *
 * It first searches trees of boxes over the part's rings, which cost little to build. Where many
 * boxes overlap, as with long slanted edges, that search gives up after a fixed number of steps,
 * and a segment tree (slabs.h) answers in logarithmic time. Which of them answers depends only on
 * the part and the point, so the result does too, even for an invalid part.
 *
 * The engine's own trees cannot serve here, since they may leave out what is far from the window.
 */
#include "attributes.h"

#include "exact/cut.h"
#include "slabs.h"

enum { MOST_SEARCH_STEPS = 2048, LEFT = 0, RIGHT = 1 };

struct sc_surface {
    const int64_t *ring_offsets;
    size_t ring_count;
    int64_t origin;
    /* The rest is made when it is first needed. */
    const double *first;  /* the first vertex of a ring that has edges */
    bool is_level;        /* whether all vertices have the attributes of that one */
    double scale;         /* keeps the differences of coordinates finite */
    const sc_run **rings; /* those that have edges */
    sc_item_tree tree;    /* of their boxes */
    const sc_slabs *slabs;
};

/* A place where the horizontal line through the point meets an edge. */
typedef struct hit {
    const double *low, *high; /* the edge's lower and upper end; NULL if there is no such edge */
    double fraction;          /* of the way up the edge */
    double distance;          /* from the point, times the surface's scale */
} hit;

typedef struct query {
    const double *point;
    size_t stride;
    double scale;
    const double *vertex, *edge; /* the earliest vertex at the point, and edge through it */
    hit nearest[2];
    /* Of the edges whose boxes hold the point, the one that passes closest, and about how close. */
    const double *closest;
    double gap;
    sc_box reach; /* the stretch of the line on which a nearer edge may still lie */
    int64_t budget;
} query;

sc_surface *sc_surface_create(sc_area_work *work, const int64_t *ring_offsets, size_t ring_count,
                              int64_t origin) {
    sc_surface *surface = sc_arena_take(&work->arena, 1, sizeof *surface);
    if (surface) {
        *surface = (sc_surface){ring_offsets, ring_count, origin, .first = NULL};
    }
    return surface;
}

static const double *ring_start(const sc_area_work *work, const sc_surface *surface, size_t ring) {
    return sc_area_vertex(work, (size_t)(surface->ring_offsets[ring] - surface->origin));
}

/* The engine leaves out rings of under three edges, and for those this is 0. */
static size_t edges_of(const sc_surface *surface, size_t ring) {
    const size_t count = (size_t)(surface->ring_offsets[ring + 1] - surface->ring_offsets[ring]);
    return count > 3 ? count - 1 : 0;
}

static bool is_level(const sc_area_work *work, const sc_surface *surface) {
    const size_t stride = work->dimensions;
    const double *past = ring_start(work, surface, surface->ring_count);
    for (const double *vertex = surface->first; vertex < past; vertex += stride) {
        for (size_t axis = 2; axis < stride; axis++) {
            if (vertex[axis] != surface->first[axis]) {
                return false;
            }
        }
    }
    return true;
}

static bool build_trees(sc_area_work *work, sc_surface *surface) {
    sc_arena *arena = &work->surface_arena;
    sc_boxed_item *items = sc_arena_take(arena, surface->ring_count, sizeof *items);
    surface->rings = sc_arena_take(arena, surface->ring_count, sizeof(const sc_run *));
    if (!items || !surface->rings) {
        return false;
    }
    uint32_t count = 0;
    sc_box all = SC_EMPTY_BOX;
    for (size_t ring = 0; ring < surface->ring_count; ring++) {
        const size_t edges = edges_of(surface, ring);
        if (edges == 0) {
            continue;
        }
        const sc_run *run = sc_run_build(arena, work->bounds, ring_start(work, surface, ring),
                                         edges, work->dimensions);
        if (!run || !sc_area_continues(work, edges)) {
            return false;
        }
        surface->rings[count] = run;
        items[count] = (sc_boxed_item){run->box, count, 0};
        sc_box_join(&all, &run->box);
        count++;
    }
    const double most = DBL_MAX / 4;
    surface->scale = sc_box_contains(&(sc_box){{-most, -most}, {most, most}}, &all) ? 1 : 0.25;
    return sc_item_tree_build(&surface->tree, work->call->task, arena, items, count);
}

static bool prepare(sc_area_work *work, sc_surface *surface) {
    size_t ring = 0;
    while (edges_of(surface, ring) == 0) {
        ring++;
    }
    surface->first = ring_start(work, surface, ring);
    surface->is_level = is_level(work, surface);
    return surface->is_level || build_trees(work, surface);
}

/* The quotient, kept between 0 and 1. It is 0 if underflow has made both numbers 0. */
static double fraction_of(double part, double whole) {
    const double fraction = whole > 0 ? part / whole : 0;
    return fraction < 1 ? fraction : 1;
}

static void note_edge_through_point(query *q, const double *a, const double *b) {
    const double *vertex = sc_same_place(a, q->point) ? a : sc_same_place(b, q->point) ? b : NULL;
    const double **found = vertex ? &q->vertex : &q->edge, *own = vertex ? vertex : a;
    *found = *found && *found < own ? *found : own;
    q->reach = sc_box_around(q->point, q->point);
}

/* Compares the edge that starts at `a` with the nearest so far. The side is found exactly. The
 * distance is rounded, so of two edges that all but coincide, either may count as the nearer. */
static void consider_edge(void *context, const double *a) {
    query *q = context;
    const double *b = a + q->stride, *point = q->point, scale = q->scale;
    const sc_box box = sc_box_around(a, b);
    if (!sc_boxes_meet(&box, &q->reach)) {
        return;
    }
    const double *low = a[1] < b[1] ? a : b, *high = a[1] < b[1] ? b : a;
    const int turn = a[1] == b[1] ? 0 : sc_orientation(low, high, point);
    if (turn == 0) {
        if (sc_box_outcode(&box, point) == 0) {
            note_edge_through_point(q, a, b);
        }
        return;
    }
    const double fraction =
        fraction_of(point[1] * scale - low[1] * scale, high[1] * scale - low[1] * scale);
    const double distance =
        fabs((low[0] * scale - point[0] * scale) + fraction * (high[0] * scale - low[0] * scale));
    if (sc_box_outcode(&box, point) == 0) {
        const double gap = distance * fraction_of(box.high[1] * scale - box.low[1] * scale,
                                                  box.high[0] * scale - box.low[0] * scale);
        if (!q->closest || gap < q->gap) {
            q->closest = a;
            q->gap = gap;
        }
    }
    hit *nearest = &q->nearest[turn > 0 ? RIGHT : LEFT];
    if (!q->vertex && !q->edge && (!nearest->low || distance < nearest->distance)) {
        *nearest = (hit){low, high, fraction, distance};
        *(turn > 0 ? q->reach.high : q->reach.low) = point[0] + turn * distance / scale;
    }
}

static double distance_to(const sc_run *run, const double *point) {
    return sc_larger(run->box.low[0] - point[0], point[0] - run->box.high[0]);
}

static void search_run(query *q, const sc_run *run) {
    if (--q->budget < 0 || !sc_boxes_meet(&run->box, &q->reach)) {
        return;
    }
    if (run->half[0]) {
        const bool nearer =
            distance_to(run->half[1], q->point) < distance_to(run->half[0], q->point);
        search_run(q, run->half[nearer]);
        search_run(q, run->half[!nearer]);
        return;
    }
    for (size_t i = 0; i < run->edges; i++) {
        consider_edge(q, sc_run_vertex(run, i));
    }
    q->budget -= run->edges;
}

/* False if memory ran out or the call was stopped. */
static bool find_nearest_edges(sc_area_work *work, sc_surface *surface, const double *point,
                               query *q) {
    const query fresh = {point, work->dimensions, surface->scale,
                         .reach = {{-INFINITY, point[1]}, {INFINITY, point[1]}},
                         .budget = MOST_SEARCH_STEPS};
    *q = fresh;
    sc_item_search near = sc_item_search_for(&surface->tree, &q->reach);
    for (const sc_boxed_item *item;
         q->budget >= near.steps && (item = sc_item_search_next(&near));) {
        search_run(q, surface->rings[item->item]);
    }
    if (!sc_area_continues(work, (size_t)(MOST_SEARCH_STEPS - q->budget + near.steps))) {
        return false;
    }
    if (q->budget >= near.steps) {
        return true;
    }
    if (!surface->slabs) {
        surface->slabs = sc_slabs_build(&work->surface_arena, work->call->task, surface->rings,
                                        surface->tree.count);
    }
    if (surface->slabs) {
        *q = fresh;
        sc_slabs_visit_beside(surface->slabs, point, consider_edge, q);
    }
    return surface->slabs != NULL;
}

/* Linear interpolation that never leaves the range of its two values. As at a cut, a value that is
 * infinite or NaN spreads to everything between them. */
static double mix(double from, double to, double fraction) {
    if (from == to || fraction == 0 || fraction == 1) {
        return fraction == 1 ? to : from;
    }
    if (!isfinite(from) || !isfinite(to)) {
        return from + to;
    }
    const double value =
        isfinite(to - from) ? from + fraction * (to - from) : from * (1 - fraction) + to * fraction;
    return (value > to) == (to > from) ? to : value;
}

static void interpolate_along_edge(const sc_area_work *work, const double *edge, double *point) {
    const size_t stride = work->dimensions;
    const size_t axis = fabs(edge[stride + 1] - edge[1]) > fabs(edge[stride] - edge[0]);
    sc_segment segment = {.dimensions = stride, .type = work->call->window.type};
    memcpy(segment.start, edge, stride * sizeof(double));
    memcpy(segment.end, edge + stride, stride * sizeof(double));
    double cut[SIMDCLIP_MAX_DIMENSIONS];
    sc_cut_point(&segment, &(sc_cut){.boundary = sc_level(axis, 1, point[axis])}, cut);
    memcpy(point + 2, cut + 2, (stride - 2) * sizeof(double));
}

/* If there is an edge on only one side, it stands for both. */
static void interpolate_between_edges(const sc_area_work *work, const query *q, double *point) {
    const hit *left = &q->nearest[q->nearest[LEFT].low ? LEFT : RIGHT];
    const hit *right = &q->nearest[q->nearest[RIGHT].low ? RIGHT : LEFT];
    const double fraction = fraction_of(left->distance, left->distance + right->distance);
    for (size_t axis = 2; axis < work->dimensions; axis++) {
        const double value =
            mix(mix(left->low[axis], left->high[axis], left->fraction),
                mix(right->low[axis], right->high[axis], right->fraction), fraction);
        point[axis] = isnan(value) ? NAN : sc_round_to(work->call->window.type, value) + 0.0;
    }
}

void sc_surface_interpolate(sc_area_work *work, sc_surface *surface, double *point) {
    query q = {0};
    if (work->arena.failed || (!surface->first && !prepare(work, surface)) ||
        (!surface->is_level && !find_nearest_edges(work, surface, point, &q))) {
        work->arena.failed = true;
    } else if (q.vertex) {
        memcpy(point + 2, q.vertex + 2, (work->dimensions - 2) * sizeof(double));
    } else if (q.edge) {
        interpolate_along_edge(work, q.edge, point);
    } else if (q.closest && !(q.nearest[LEFT].low && q.nearest[RIGHT].low)) {
        /* A vertex of a mask that was itself rounded may lie just outside the part. */
        interpolate_along_edge(work, q.closest, point);
    } else if (q.nearest[LEFT].low || q.nearest[RIGHT].low) {
        interpolate_between_edges(work, &q, point);
    } else {
        for (size_t axis = 2; axis < work->dimensions; axis++) {
            /* Adding 0.0 turns -0 into 0. */
            point[axis] = isnan(surface->first[axis]) ? NAN : surface->first[axis] + 0.0;
        }
    }
}
