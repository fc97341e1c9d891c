/* Splits areas, which are filled polygons, by zones: many polygon windows with a tree of their
 * boxes. The tree finds the zones near an area. One that holds the area's box gets a copy, and one
 * that may cut it goes to the polygon engine, which reads the area once however many zones there
 * are. */
#include "clip/areas/batch.h"
#include "near_rings.h"
#include "window/classify_box.h"
#include "window/zones/zones.h"

/* With fewer than these, an index of the area's rings would not pay. */
enum { MANY_RINGS = 16, MANY_ZONES = 4 };

typedef struct splitter {
    sc_area_batch *batch;
    sc_locator locator;
    sc_list zones; /* near the area */
    size_t area;
    bool loaded;  /* whether the engine holds the area */
    bool indexed; /* whether `near_rings` does */
    sc_near_rings near_rings;
} splitter;

static bool cut_by_zone(splitter *s, size_t zone) {
    sc_area_batch *batch = s->batch;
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
    if (!sc_near_rings_choose(&s->near_rings, call.near_children, &call.window.box)) {
        return false;
    }
    const bool had_lost_a_part = batch->lost_a_part;
    batch->lost_a_part |= batch->work->parts.count < s->near_rings.parts.count;
    const bool done = SC_TYPED(sc_area_batch_cut)(batch, &call);
    batch->lost_a_part = had_lost_a_part;
    return done;
}

static bool split_area(splitter *s) {
    sc_area_batch *batch = s->batch;
    const simdclip_zones *zones = batch->call->window.zones;
    sc_query query = {0};
    const bool finite = SC_TYPED(sc_area_batch_bound)(batch, s->area, &query.box);
    s->loaded = !finite;
    s->indexed = false;
    if (s->loaded && !SC_TYPED(sc_area_batch_load)(batch, s->area, &query.box)) {
        return false;
    }
    if (query.box.low[0] > query.box.high[0]) {
        return true;
    }
    sc_box_tree_find(&zones->tree, batch->call->near_children, &query, &s->zones);
    bool done = !s->zones.failed;
    for (size_t i = 0; done && i < s->zones.count && sc_task_continues(batch->call->task, 1); i++) {
        const uint32_t zone = ((const uint32_t *)s->zones.items)[i];
        batch->cell = zone;
        s->locator.polygon = zones->polygons[zone];
        const sc_placement placement = sc_classify_box_in_polygon(&s->locator, &query.box);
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

bool SC_TYPED(sc_area_batch_split)(sc_area_batch *batch, size_t first, size_t past) {
    uint32_t first_zones[32];
    splitter s;
    s.batch = batch;
    s.zones = SC_LIST_IN(first_zones, batch->call->task->pool);
    sc_locator_init(&s.locator, NULL, batch->call->near_children, batch->call->task);
    bool done = true;
    for (s.area = first; done && s.area < past; s.area++) {
        const size_t vertices =
            sc_first_vertex(&batch->input, s.area + 1) - sc_first_vertex(&batch->input, s.area);
        done = sc_task_continues(batch->call->task, vertices) && split_area(&s);
    }
    batch->cell = 0;
    sc_list_free(&s.zones);
    return sc_locator_finish(&s.locator) && done;
}
