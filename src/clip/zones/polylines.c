/* Polylines against zones. A first pass along a line notes which of its segments come near which
 * zone, and a second clips those to one zone after another. */
#include "clip/polylines/builder.h"
#include "window/zones/zones.h"

/* A chunk near the edges of more zones than this is noted in shorter stretches. */
enum { MOST_CUTTING_ZONES = 6, SHORTER = 8 };

/* The segments between two vertices, which lie wholly in the zone unless `cut`. */
typedef struct stay {
    size_t first, last;
    uint32_t zone;
    bool cut;
} stay;

typedef struct notes {
    sc_builder *builder;
    const simdclip_zones *zones;
    sc_list stays, near;
} notes;

/* Adds a stay for each zone that may meet the query, and returns how many of them are cut. */
static size_t note_zones(notes *n, const sc_query *query, size_t first, size_t last) {
    sc_box_tree_find(&n->zones->tree, n->builder->call->near_children, query, &n->near);
    const uint32_t *zone = n->near.items;
    size_t cut = 0;
    for (size_t i = 0; i < n->near.count; i++) {
        const int32_t part = sc_raster_part(n->zones->polygons[zone[i]], &query->box);
        stay *slot = part == SC_NO_PART ? NULL : sc_list_add(&n->stays, sizeof *slot);
        if (slot) {
            *slot = (stay){first, last, zone[i], part == SC_UNKNOWN_PART};
            cut += slot->cut;
        }
    }
    return cut;
}

/* Where the stays from `fresh` on go on from the ones before them, those grow instead. */
static void merge_stays(notes *n, size_t fresh) {
    stay *stays = n->stays.items;
    const size_t count = n->stays.count - fresh;
    bool same = count <= fresh;
    for (size_t i = fresh; same && i < fresh + count; i++) {
        const stay *before = &stays[i - count];
        same = before->zone == stays[i].zone && before->cut == stays[i].cut &&
               before->last == stays[i].first;
    }
    for (size_t i = fresh; same && i < fresh + count; i++) {
        stays[i - count].last = stays[i].last;
    }
    n->stays.count -= same ? count : 0;
}

/* Notes the segments between two vertices as one, or returns false if they should be parted. */
static bool note_together(notes *n, size_t first, size_t last) {
    sc_builder *b = n->builder;
    const real *start = sc_vertex(b, first), *end = sc_vertex(b, last);
    const bool single = last == first + 1;
    sc_query query = {0};
    if (!b->kernels->bounds(start, b->input.dimensions, last - first + 1, &query.box)) {
        b->invalid += single;
        return single;
    }
    for (size_t axis = 0; single && axis < 2; axis++) {
        query.origin[axis] = start[axis];
        query.step[axis] = (double)end[axis] - start[axis];
    }
    const size_t fresh = n->stays.count;
    if (note_zones(n, &query, first, last) > MOST_CUTTING_ZONES && !single) {
        n->stays.count = fresh;
        return false;
    }
    merge_stays(n, fresh);
    return true;
}

static void note_in_steps(notes *n, size_t first, size_t last, size_t step) {
    for (size_t end; first < last; first = end) {
        end = last - first > step ? first + step : last;
        if (!note_together(n, first, end)) {
            note_in_steps(n, first, end, (end - first + SHORTER - 1) / SHORTER);
        }
    }
}

static int compare_stays(const void *first, const void *second) {
    const stay *a = first, *b = second;
    return a->zone != b->zone ? (a->zone > b->zone) - (a->zone < b->zone)
                              : (a->first > b->first) - (a->first < b->first);
}

static void sort_stays(stay *stays, size_t count) {
    for (size_t i = 1; i < count; i++) {
        if (stays[i - 1].zone > stays[i].zone) {
            qsort(stays, count, sizeof *stays, compare_stays);
            return;
        }
    }
}

static void build_line(sc_builder *builder, sc_locator *locator, const stay *s, const stay *past) {
    const sc_window *const all = builder->window;
    sc_window own;
    builder->window = &own;
    while (s < past) {
        const uint32_t zone = s->zone;
        sc_window_of_zone(all, zone, &own);
        builder->cell = zone;
        locator->polygon = own.polygon;
        for (; s < past && s->zone == zone; s++) {
            const size_t first = s->first;
            while (s + 1 < past && s[1].zone == zone && s[1].cut == s->cut &&
                   s[1].first == s->last) {
                s++;
            }
            if (s->cut) {
                SC_TYPED(sc_trace_polygon_between)(builder, locator, first, s->last);
            } else {
                SC_TYPED(sc_builder_run)(builder, first, s->last, SC_INSIDE);
            }
        }
        SC_TYPED(sc_builder_end_line)(builder);
    }
    builder->window = all;
}

bool SC_TYPED(sc_trace_zones)(sc_builder *builder, size_t first, size_t past) {
    notes n = {builder, .zones = builder->window->zones};
    sc_locator locator;
    sc_locator_init(&locator, NULL, builder->call->near_children, builder->call->task->pool);
    for (size_t line = first; line < past && !n.stays.failed && !n.near.failed; line++) {
        sc_builder_begin_line(builder, line);
        n.stays.count = 0;
        if (builder->line_past > builder->line_first) {
            note_in_steps(&n, builder->line_first, builder->line_past - 1, SC_CHUNK_VERTICES - 1);
        }
        if (n.stays.count > 0) {
            stay *stays = n.stays.items;
            sort_stays(stays, n.stays.count);
            build_line(builder, &locator, stays, stays + n.stays.count);
        }
    }
    sc_list_free(&n.stays);
    sc_list_free(&n.near);
    return sc_locator_finish(&locator) && !n.stays.failed && !n.near.failed;
}
