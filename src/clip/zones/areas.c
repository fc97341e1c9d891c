/* Areas against zones. An area is read once, however many zones cut it. */
#include "clip/areas/batch.h"
#include "exact/cut.h"
#include "window/zones/zones.h"

static bool split_area(sc_area_batch *batch, size_t area, sc_list *near) {
    const sc_call *call = batch->call;
    sc_query query = {0};
    const bool finite = SC_TYPED(sc_area_batch_bound)(batch, area, &query.box);
    bool loaded = !finite;
    if (loaded && !SC_TYPED(sc_area_batch_load)(batch, area, &query.box)) {
        return false;
    }
    if (query.box.low[0] > query.box.high[0]) {
        return true;
    }
    sc_zones_near(call->window.zones, call->near_children, &query, near);
    for (const uint32_t *zone = near->items; zone < (uint32_t *)near->items + near->count; zone++) {
        const int32_t part = sc_raster_part(call->window.zones->polygons[*zone], &query.box);
        batch->cell = *zone;
        if (part >= 0 && finite) {
            SC_TYPED(sc_area_batch_keep_whole)(batch, area, SC_INSIDE);
        } else if (part != SC_NO_PART) {
            sc_call own = *call;
            sc_window_of_zone(&call->window, *zone, &own.window);
            loaded = loaded || SC_TYPED(sc_area_batch_load)(batch, area, NULL);
            if (!loaded || !SC_TYPED(sc_area_batch_cut)(batch, &own)) {
                return false;
            }
        }
    }
    return !near->failed;
}

bool SC_TYPED(sc_area_batch_split)(sc_area_batch *batch, size_t first, size_t past) {
    uint32_t first_zones[32];
    sc_list near = {.items = first_zones, .capacity = sizeof first_zones / sizeof *first_zones};
    bool done = true;
    for (size_t area = first; done && area < past; area++) {
        done = split_area(batch, area, &near);
    }
    batch->cell = 0;
    sc_list_free(&near);
    return done;
}
