/* Finds the true boundary of a polygon window whose parts may overlap and whose rings may cross.
 * The window is the union of its parts, each filled by the even-odd rule.
 *
 * Most windows have few edges that meet, and for those this method is the quickest:
 * 1. The edges are put back into rings, and every pair of edges that meet is listed.
 * 2. An edge that meets others is walked from start to end, through the "events" where they cross,
 *    touch, join or leave it, in their exact order. A "locator" tracks which parts contain the
 *    point just left of the edge. Each section with the window on exactly one side is output as a
 *    "path".
 * 3. Consecutive edges that meet no others are all boundary or all not, so one test decides them.
 *
 * That takes quadratic time if many edges meet or their boxes overlap. So each step has a budget
 * that is linear in the edges, and a window that exceeds one goes to the plane sweeps of unite.c.
 *
 * Only the first call with a polygon does this, so its memory comes from malloc and is not left in
 * the call's pool. */
#include "resolve.h"

#include "point_location.h"
#include "ring_index.h"
#include "unite.h"

/* An entry in one edge's linked list of the edges that it meets. */
typedef struct meeting {
    uint32_t other;
    uint32_t next; /* one more than its index among the meetings, or 0 at the end of the list */
} meeting;

/* A point at which another edge crosses, touches, joins or leaves the one that is walked. */
typedef struct event {
    sc_cut cut;
    const sc_segment *segment; /* for the comparison that the sort calls */
    const double *vertex;      /* NULL where the other edge crosses between its ends */
    uint32_t other;
    sc_event_kind kind;
} event;

/* A window with few edges gets the budgets of one with this many. */
enum { FEWEST_BUDGETED_EDGES = 2048 };
enum { SEARCH_STEPS_PER_EDGE = 32, EDGES_PER_MEETING = 8, RAY_STEPS_PER_EDGE = 16 };

typedef struct resolver {
    sc_window_rings rings;
    uint32_t *first_meeting; /* for each edge; counted as a meeting's `next` is */
    size_t budgeted_edges;
    sc_pair_search search; /* its budget is negative once any budget has been exceeded */
    const sc_run *ring;    /* the one that is being searched against itself, or NULL */
    sc_list meetings, events, *paths;
    sc_locator locator;
    sc_task *task;
} resolver;

static const double *point_at(const resolver *state, size_t vertex) {
    return state->rings.points + 2 * vertex;
}

/* Copies the polygon's edges, which its tree has reordered, back into rings. A ring ends wherever
 * it returns to its start. */
static bool gather_rings(resolver *state, const simdclip_polygon *polygon, sc_arena *arena) {
    const size_t count = polygon->edge_count, most = count + count / 2;
    uint32_t *in_order = sc_arena_take(arena, count, sizeof *in_order);
    state->rings.points = sc_arena_take(arena, most, 2 * sizeof(double));
    state->rings.part = sc_arena_take(arena, most, sizeof(int32_t));
    state->rings.starts = sc_arena_take(arena, count / 2 + 1, sizeof(uint32_t));
    if (arena->failed) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        in_order[polygon->edges[i].number] = i;
    }
    size_t next = state->rings.starts[0] = 0;
    for (size_t i = 0; i < count; i++) {
        const sc_polygon_edge *edge = &polygon->edges[in_order[i]];
        if (sc_same_place(edge->u, edge->v)) {
            continue;
        }
        state->rings.part[next] = edge->part;
        memcpy(state->rings.points + 2 * next++, edge->u, sizeof edge->u);
        if (sc_same_place(edge->v, point_at(state, state->rings.starts[state->rings.count]))) {
            memcpy(state->rings.points + 2 * next++, edge->v, sizeof edge->v);
            state->rings.starts[++state->rings.count] = (uint32_t)next;
        }
    }
    return true;
}

static bool folds_back(const double *before, const double *corner, const double *after) {
    return sc_compare_places(before, corner) == sc_compare_places(after, corner) &&
           sc_orientation(before, corner, after) == 0;
}

/* For edges whose boxes meet. Neighbours in a ring count only if they overlap. */
static bool edges_meet(const resolver *state, const double *a, const double *b) {
    if (state->ring && b == a + 2) {
        return folds_back(a, b, b + 2);
    }
    if (state->ring && a == state->ring->first && b + 2 == sc_run_last(state->ring)) {
        return folds_back(b, a, a + 2);
    }
    return sc_orientation(a, a + 2, b) * sc_orientation(a, a + 2, b + 2) <= 0 &&
           sc_orientation(b, b + 2, a) * sc_orientation(b, b + 2, a + 2) <= 0;
}

static void visit_edges(void *context, const double *a, const double *b) {
    resolver *state = context;
    if (state->search.budget < 0 || !edges_meet(state, a, b)) {
        return;
    }
    if (state->meetings.count > state->budgeted_edges / EDGES_PER_MEETING) {
        state->search.budget = -1;
        return;
    }
    const uint32_t pair[] = {(uint32_t)((a - state->rings.points) / 2),
                             (uint32_t)((b - state->rings.points) / 2)};
    for (size_t i = 0; i < 2; i++) {
        meeting *added = sc_list_add(&state->meetings, sizeof *added);
        if (!added) {
            return;
        }
        *added = (meeting){pair[1 - i], state->first_meeting[pair[i]]};
        state->first_meeting[pair[i]] = (uint32_t)state->meetings.count;
    }
}

/* Counts work, and says whether this method is to go on. */
static bool continues(resolver *state, size_t amount) {
    return sc_task_continues(state->task, amount) && !state->meetings.failed &&
           state->search.budget >= 0;
}

/* False if memory ran out. */
static bool find_meetings(resolver *state, sc_leaf_bounds *bounds, sc_arena *arena) {
    const sc_window_rings *rings = &state->rings;
    const size_t vertices = rings->starts[rings->count];
    const sc_run **runs;
    sc_item_tree tree;
    state->first_meeting = sc_arena_take(arena, vertices, sizeof(uint32_t));
    if (!state->first_meeting ||
        !sc_index_rings(arena, bounds, rings->points, rings->starts, rings->count, &runs, &tree)) {
        return false;
    }
    memset(state->first_meeting, 0, vertices * sizeof(uint32_t));
    sc_pair_search *search = &state->search;
    *search =
        sc_pair_search_within((int64_t)state->budgeted_edges * SEARCH_STEPS_PER_EDGE, state->task);
    search->visit = visit_edges;
    search->context = state;
    for (uint32_t ring = 0; ring < rings->count && continues(state, 1); ring++) {
        state->ring = runs[ring];
        sc_run_own_pairs(search, runs[ring]);
        state->ring = NULL;
        sc_item_search near = sc_item_search_for(&tree, &runs[ring]->box);
        for (const sc_boxed_item *item; (item = sc_item_search_next(&near));) {
            if (item->item > ring) {
                sc_run_pairs(search, runs[ring], runs[item->item]);
            }
        }
    }
    return true;
}

/* The state of the walk along one edge. */
typedef struct walk {
    resolver *state;
    uint32_t edge;
    sc_segment segment;
    /* How many edges with lower numbers coincide with it here. Of edges that coincide, only the
     * first is output. */
    int32_t earlier;
} walk;

static void apply(walk *along, uint32_t other, sc_event_kind kind) {
    sc_locator_apply(&along->state->locator, along->state->rings.part[other], kind);
    along->earlier += other < along->edge ? (kind == SC_JOIN_EDGE) - (kind == SC_LEAVE_EDGE) : 0;
}

static void add_event(walk *along, sc_boundary boundary, const double *vertex, uint32_t other,
                      sc_event_kind kind) {
    event *added = sc_list_add(&along->state->events, sizeof *added);
    if (added) {
        *added =
            (event){sc_cut_at(&along->segment, boundary), &along->segment, vertex, other, kind};
    }
}

/* Adds the events for an edge on the same line as the walked one. */
static void meet_on_line(walk *along, uint32_t other) {
    const double *a = along->segment.start, *b = along->segment.end;
    const double *u = point_at(along->state, other), *v = u + 2;
    const size_t axis = a[0] == b[0];
    const int way = sc_compare_places(b, a);
    const double *first = sc_compare_places(v, u) == way ? u : v, *last = first == u ? v : u;
    if (sc_compare_places(last, a) != way || sc_compare_places(b, first) != way) {
        return;
    }
    if (sc_compare_places(first, a) == way) {
        add_event(along, sc_level(axis, 1, first[axis]), first, other, SC_JOIN_EDGE);
    } else {
        apply(along, other, SC_JOIN_EDGE);
    }
    if (sc_compare_places(b, last) == way) {
        add_event(along, sc_level(axis, 1, last[axis]), last, other, SC_LEAVE_EDGE);
    }
}

static void meet(walk *along, uint32_t other) {
    const double *a = along->segment.start, *b = along->segment.end;
    const double *u = point_at(along->state, other), *v = u + 2;
    const int u_side = sc_orientation(a, b, u), v_side = sc_orientation(a, b, v);
    if (!u_side && !v_side) {
        meet_on_line(along, other);
    } else if (sc_orientation(u, v, a) * sc_orientation(u, v, b) < 0) {
        add_event(along, sc_edge(u, v),
                  !u_side   ? u
                  : !v_side ? v
                            : NULL,
                  other, (u_side > 0) != (v_side > 0) ? SC_CROSS : SC_TOUCH);
    }
}

static int compare_places(const event *a, const event *b) {
    return sc_cut_compare(a->segment, &a->cut, &b->cut);
}

static int compare_events(const void *first, const void *second) {
    const event *a = first, *b = second;
    const int order = compare_places(a, b);
    return order ? order : sc_compare_counts(a->other, b->other);
}

/* Whether the walk is on the boundary now. The locator has each part's parity on the left. Each of
 * the part's edges that coincides with the walk flips that parity for the right. */
static bool is_boundary(const walk *along) {
    const sc_list *parts = &along->state->locator.parts;
    bool left = false, right = false;
    for (size_t i = 0; i < parts->count; i++) {
        const sc_part_state *part = (const sc_part_state *)parts->items + i;
        left |= part->odd;
        right |= part->odd != (part->along % 2 != 0);
    }
    return left != right && along->earlier == 0;
}

static void begin_walk(walk *along, resolver *state, uint32_t edge) {
    const double *a = point_at(state, edge), *b = a + 2;
    *along = (walk){state, edge, {{a[0], a[1]}, {b[0], b[1]}, 2, state->locator.polygon->type}, 0};
    const size_t before = state->locator.edge_tests;
    sc_locator_find_parts(&state->locator, a, b);
    sc_task_count(state->task, state->locator.edge_tests - before);
    if (state->locator.edge_tests / RAY_STEPS_PER_EDGE > state->budgeted_edges) {
        state->search.budget = -1;
    }
    apply(along, edge, SC_JOIN_EDGE);
}

static sc_path_end vertex_end(const double *vertex) {
    return (sc_path_end){{vertex[0], vertex[1]}, NULL, 0};
}

static void add_path(resolver *state, sc_path path) {
    sc_path *added = sc_list_add(state->paths, sizeof *added);
    if (added) {
        *added = path;
    }
}

/* Applies the events at one point, and moves `next` past them. Returns that point. */
static sc_path_end pass_events(walk *along, size_t *next) {
    const sc_list *list = &along->state->events;
    const event *events = list->items, *first = &events[*next];
    const double *vertex = NULL;
    do {
        apply(along, events[*next].other, events[*next].kind);
        vertex = vertex ? vertex : events[*next].vertex;
    } while (++*next < list->count && compare_places(first, &events[*next]) == 0);
    if (vertex) {
        return vertex_end(vertex);
    }
    double point[SIMDCLIP_MAX_DIMENSIONS];
    sc_cut_point(&along->segment, &first->cut, point);
    return (sc_path_end){{point[0], point[1]}, point_at(along->state, first->other), 0};
}

static void split_edge(resolver *state, uint32_t edge) {
    walk along;
    begin_walk(&along, state, edge);
    state->events.count = 0;
    const meeting *meetings = state->meetings.items;
    for (uint32_t i = state->first_meeting[edge]; i && continues(state, 16);
         i = meetings[i - 1].next) {
        meet(&along, meetings[i - 1].other);
    }
    sc_sort(NULL, state->events.items, state->events.count, sizeof(event), compare_events);
    const double *first = point_at(state, along.edge);
    sc_path_end from = vertex_end(first);
    for (size_t next = 0, done = false;
         !done && continues(state, 4 + state->locator.parts.count / 16);) {
        const bool kept = is_boundary(&along);
        done = next == state->events.count;
        const sc_path_end to = done ? vertex_end(first + 2) : pass_events(&along, &next);
        if (kept) {
            add_path(state, (sc_path){first, 1, true, {from, to}});
        }
        from = to;
    }
}

/* For consecutive edges that meet no others. */
static void classify_lone_edges(resolver *state, uint32_t first, uint32_t past) {
    walk along;
    begin_walk(&along, state, first);
    if (is_boundary(&along)) {
        const double *start = point_at(state, first);
        add_path(state, (sc_path){start,
                                  past - first,
                                  false,
                                  {vertex_end(start), vertex_end(point_at(state, past))}});
    }
}

static void classify_edges(resolver *state) {
    for (size_t ring = 0; ring < state->rings.count; ring++) {
        const uint32_t end = state->rings.starts[ring + 1] - 1;
        for (uint32_t edge = state->rings.starts[ring]; edge < end && continues(state, 4);) {
            const uint32_t first = edge;
            while (edge < end && !state->first_meeting[edge]) {
                edge++;
            }
            if (edge > first) {
                classify_lone_edges(state, first, edge);
            } else {
                split_edge(state, edge++);
            }
        }
    }
}

/* The method at the top of this file. False if memory ran out or the call was stopped. Otherwise it
 * has found all the paths, unless it exceeded a budget. */
static bool walk_edges(resolver *state, const sc_call *call, sc_leaf_bounds *bounds,
                       sc_arena *arena) {
    sc_locator_init(&state->locator, call->window.polygon, call->near_children, NULL);
    const bool ready = find_meetings(state, bounds, arena);
    if (ready && continues(state, 0)) {
        classify_edges(state);
    }
    sc_list_free(&state->meetings);
    sc_list_free(&state->events);
    return sc_locator_finish(&state->locator) && ready && sc_task_continues(state->task, 0) &&
           !state->meetings.failed && !state->events.failed && !state->paths->failed;
}

/* Whether a typical horizontal line crosses so many edges that the polygon's raster, which is about
 * 2 sqrt(n) cells wide, has hardly any cell free of them. The rays that locate points are then
 * long, and the index that comes with a sweep is worth having even if no edges meet. */
static bool is_dense(const simdclip_polygon *polygon) {
    enum { FEW_CROSSINGS = 64 };
    double rise = 0;
    for (size_t i = 0; i < polygon->edge_count; i++) {
        rise += fabs(polygon->edges[i].v[1] / 2 - polygon->edges[i].u[1] / 2);
    }
    const double crossings = rise / (polygon->box.high[1] / 2 - polygon->box.low[1] / 2);
    return crossings > FEW_CROSSINGS + sqrt((double)polygon->edge_count) / 2;
}

static sc_path path_of(const sc_traced_section *section, const sc_line *edges, simdclip_type type) {
    const sc_line *edge = &edges[section->edge];
    sc_path path = {(const double *)edge, 1, .meets_others = section->touches};
    for (size_t i = 0; i < 2; i++) {
        const sc_site *site = &section->end[i];
        sc_path_end *end = &path.end[i];
        end->joint = section->joint[i];
        sc_round_site(edges, site, type, end->at);
        if (!sc_site_is_exact(site)) {
            /* At most one of the two edges that cross there lies along the section. */
            const sc_line *first = &edges[site->crossing[0]];
            end->crossed =
                (const double *)(sc_compare_slopes(first, edge) ? first
                                                                : &edges[site->crossing[1]]);
        }
        path.meets_others |= end->crossed || !sc_same_place(end->at, i ? edge->v : edge->u);
    }
    return path;
}

static bool sweep_edges(const sc_window_rings *rings, const sc_call *call, sc_resolution *found) {
    sc_traced_boundary traced = {0};
    const sc_line *edges = sc_unite_parts(rings, call->task, found->scratch, &traced);
    const sc_traced_section *sections = traced.sections.items;
    const size_t count = traced.sections.count;
    found->paths.count = 0;
    sc_path *paths = edges && count ? sc_list_extend(&found->paths, count, sizeof *paths) : NULL;
    for (size_t i = 0; paths && i < count && sc_task_continues(call->task, 2); i++) {
        paths[i] = path_of(&sections[i], edges, call->window.polygon->type);
    }
    const bool done = edges && !found->paths.failed && sc_task_continues(call->task, 0) &&
                      sc_index_boundary(&traced, edges, call->task, found->lasting, &found->index);
    sc_list_free(&traced.sections);
    return done;
}

bool sc_resolve(const sc_call *call, sc_leaf_bounds *bounds, sc_resolution *found) {
    const simdclip_polygon *polygon = call->window.polygon;
    resolver state = {.budgeted_edges = polygon->edge_count > FEWEST_BUDGETED_EDGES
                                            ? polygon->edge_count
                                            : FEWEST_BUDGETED_EDGES,
                      .paths = &found->paths,
                      .task = call->task};
    if (!gather_rings(&state, polygon, found->scratch)) {
        return false;
    }
    if (!is_dense(polygon)) {
        if (!walk_edges(&state, call, bounds, found->scratch)) {
            return false;
        }
        if (state.search.budget >= 0) {
            return true;
        }
    }
    return sweep_edges(&state.rings, call, found);
}
