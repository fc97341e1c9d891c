/* Splits areas, which are filled polygons, by zones: many polygon windows with a tree of their
 * boxes. A cache of regions places most small areas at once. For the rest, the tree finds the zones
 * that are near. One that holds the area's box gets a copy, and one that may cut it goes to the
 * polygon engine, which reads the area once however many zones there are. */
#include "clip/areas/batch.h"
#include "dispatch/kernels.h"
#include "near_rings.h"
#include "window/zones/cache.h"

/* With fewer than these, an index of the area's rings would not pay. */
enum { MANY_RINGS = 16, MANY_ZONES = 4 };

/* Among thin zones, an area whose box meets many of their trapezoids is searched for by its edges,
 * unless it has too many of those. */
enum { MANY_TRAPEZOIDS = 64, MOST_SEARCHED_EDGES = 2048 };

enum { BLOCK_AREAS = 64 };

typedef struct splitter {
    sc_area_batch *batch;
    sc_locator locator;
    sc_list zones; /* near the area */
    sc_list edges; /* of the area, while it is searched for by them */
    size_t area;
    bool loaded;  /* whether the engine holds the area */
    bool indexed; /* whether `near_rings` does */
    sc_near_rings near_rings;
} splitter;

static bool cut_by_zone(splitter *s, size_t zone) {
    sc_area_batch *batch = s->batch;
    s->locator.polygon = sc_zone_polygon(batch->call->window.zones, zone);
    if (!s->locator.polygon) {
        return false;
    }
    sc_call call = *batch->call;
    sc_window_of_zone(&batch->call->window, zone, &call.window);
    s->loaded = s->loaded || SC_TYPED(sc_area_batch_load)(batch, s->area, NULL);
    if (!s->loaded) {
        return false;
    }
    if (!s->indexed && batch->work->rings.count >= MANY_RINGS && s->zones.count >= MANY_ZONES) {
        s->indexed = true;
        if (!sc_near_rings_begin(&s->near_rings, batch->work)) {
            return false;
        }
    }
    if (!s->indexed) {
        return SC_TYPED(sc_area_batch_cut)(batch, &call);
    }
    if (!sc_near_rings_choose(&s->near_rings, &s->locator)) {
        return false;
    }
    const bool had_lost_a_part = batch->lost_a_part;
    batch->lost_a_part |= batch->work->parts.count < s->near_rings.parts.count;
    const bool done = SC_TYPED(sc_area_batch_cut)(batch, &call);
    batch->lost_a_part = had_lost_a_part;
    return done;
}

static void list_edges(splitter *s) {
    const sc_areas *input = &s->batch->input;
    const size_t first = sc_first_part(input, s->area), past = sc_first_part(input, s->area + 1);
    s->edges.count = 0;
    for (size_t part = first; part < past; part++) {
        for (const int64_t *ring = input->ring_offsets + input->part_offsets[part];
             ring < input->ring_offsets + input->part_offsets[part + 1]; ring++) {
            for (int64_t i = ring[0]; i < ring[1]; i++) {
                const real *u = sc_areas_vertex(input, (size_t)i),
                           *v = sc_areas_vertex(input, (size_t)(i + 1 < ring[1] ? i + 1 : ring[0]));
                sc_polygon_edge *edge = sc_list_add(&s->edges, sizeof *edge);
                if (edge) {
                    *edge = (sc_polygon_edge){
                        {u[0], u[1]}, {v[0], v[1]}, .part = (int32_t)(part - first)};
                }
            }
        }
    }
}

/* Lists the zones near the area. False if memory ran out. */
static bool find_zones(splitter *s, const sc_query *query, bool finite) {
    const sc_call *call = s->batch->call;
    const simdclip_zones *zones = call->window.zones;
    const size_t vertices =
        sc_first_vertex(&s->batch->input, s->area + 1) - sc_first_vertex(&s->batch->input, s->area);
    const bool by_edges = zones->tilted && finite && vertices <= MOST_SEARCHED_EDGES;
    if (!sc_zones_find(zones, call->near_children, query, by_edges ? MANY_TRAPEZOIDS : SIZE_MAX,
                       &s->zones)) {
        list_edges(s);
        if (s->edges.failed) {
            return false;
        }
        sc_zones_find_near_area(zones, call->near_children, s->edges.items, s->edges.count,
                                &query->box, &s->zones);
        sc_task_count(call->task, MANY_TRAPEZOIDS * vertices);
    }
    return !s->zones.failed;
}

/* The box is the area's if it is small and finite, and else the whole plane. */
static bool split_area(splitter *s, const sc_box *box) {
    sc_area_batch *batch = s->batch;
    const simdclip_zones *zones = batch->call->window.zones;
    sc_query query = {.box = *box};
    const bool finite =
        box->high[0] <= DBL_MAX || SC_TYPED(sc_area_batch_bound)(batch, s->area, &query.box);
    s->loaded = !finite;
    s->indexed = false;
    if (s->loaded && !SC_TYPED(sc_area_batch_load)(batch, s->area, &query.box)) {
        return false;
    }
    if (query.box.low[0] > query.box.high[0]) {
        return true;
    }
    bool done = find_zones(s, &query, finite);
    for (size_t i = 0; done && i < s->zones.count && sc_task_continues(batch->call->task, 1); i++) {
        const uint32_t zone = ((const uint32_t *)s->zones.items)[i];
        batch->cell = zone;
        const sc_placement placement =
            sc_classify_box_in_zone(zones, zone, &s->locator, &query.box);
        if (placement == SC_ALL_INSIDE && finite) {
            SC_TYPED(sc_area_batch_keep_whole)(batch, s->area, SC_INSIDE);
        } else if (placement != SC_ALL_OUTSIDE) {
            done = cut_by_zone(s, zone);
        }
    }
    if (s->indexed) {
        sc_near_rings_end(&s->near_rings);
    }
    return done;
}

static bool split_block(splitter *s, size_t first, size_t count) {
    sc_area_batch *batch = s->batch;
    const sc_areas *input = &batch->input;
    size_t starts[BLOCK_AREAS + 1];
    for (size_t i = 0; i <= count; i++) {
        starts[i] = sc_first_vertex(input, first + i);
    }
    if (starts[0] == starts[count]) {
        return true;
    }
    sc_box boxes[BLOCK_AREAS];
    uint32_t sole[BLOCK_AREAS];
    const sc_kernels *kernels = SC_TYPED(sc_kernels_for)(batch->call->isa);
    kernels->small_boxes(input->coordinates, input->dimensions, starts, count, boxes);
    sc_find_sole_zones(batch->call->window.zones, &s->locator, boxes, count, sole);
    for (size_t i = 0; i < count; i++) {
        if (sole[i] == SC_UNKNOWN_ZONE) {
            s->area = first + i;
            if (!sc_task_continues(batch->call->task, starts[i + 1] - starts[i]) ||
                !split_area(s, &boxes[i])) {
                return false;
            }
        } else if (sole[i] != SC_NO_ZONE) {
            batch->cell = sole[i];
            SC_TYPED(sc_area_batch_keep_whole)(batch, first + i, SC_INSIDE);
        }
    }
    return sc_task_continues(batch->call->task, starts[count] - starts[0]);
}

bool SC_TYPED(sc_area_batch_split)(sc_area_batch *batch, size_t first, size_t past) {
    uint32_t first_zones[32];
    splitter s;
    s.batch = batch;
    s.zones = SC_LIST_IN(first_zones, batch->call->task->pool);
    s.edges = (sc_list){.pool = batch->call->task->pool};
    sc_locator_init(&s.locator, NULL, batch->call->near_children, batch->call->task);
    bool done = true;
    for (; done && first < past; first += BLOCK_AREAS) {
        done = split_block(&s, first, past - first < BLOCK_AREAS ? past - first : BLOCK_AREAS);
    }
    batch->cell = 0;
    sc_list_free(&s.zones);
    sc_list_free(&s.edges);
    return sc_locator_finish(&s.locator) && done;
}
