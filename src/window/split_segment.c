/* Splits one segment by any window, in exact scalar arithmetic, and reports each stretch (a part
 * that lies inside, outside, or in one cell or zone) to a visitor. This file chooses the method for
 * the window's shape. Zones are numbered polygons, which may overlap. A locator tracks which parts
 * of a polygon contain the current point. */
#include "split_segment.h"

#include "exact/convex.h"
#include "window/grid/grid.h"
#include "window/zones/cache.h"

static void split_by_convex(const sc_window *window, const sc_segment *segment,
                            const sc_visitor *visitor) {
    sc_overlap overlap;
    const bool meets = sc_overlap_window(window, segment, &overlap);
    const bool has_length = meets && sc_overlap_has_length(&overlap, window->edges);
    if (!has_length) {
        visitor->visit(visitor->context, NULL, NULL, SC_OUTSIDE);
        if (!meets || window->open || !visitor->touches) {
            return;
        }
    }
    double entry[SIMDCLIP_MAX_DIMENSIONS], exit[SIMDCLIP_MAX_DIMENSIONS];
    const double *from = overlap.cut_start ? sc_cut_point(segment, &overlap.entry, entry) : NULL;
    const double *to = overlap.cut_end ? sc_cut_point(segment, &overlap.exit, exit) : NULL;
    if (has_length) {
        sc_visit_around(visitor, from, to);
    } else {
        visitor->visit(visitor->context, from, to, SC_INSIDE);
    }
}

typedef struct zone_visit {
    const sc_visitor *visitor;
    uint64_t zone;
} zone_visit;

static void visit_in_zone(void *context, const double *from, const double *to, uint64_t place) {
    const zone_visit *own = context;
    if (place == SC_INSIDE) {
        own->visitor->visit(own->visitor->context, from, to, own->zone);
    }
}

SC_NO_INLINE void split_by_zones(const sc_window *window, sc_locator *locator,
                                 const sc_segment *segment, const sc_visitor *visitor) {
    const simdclip_zones *zones = window->zones;
    const sc_query query = sc_query_along(segment->start, segment->end);
    uint32_t sole, first_zones[32];
    sc_find_sole_zones(zones, locator, &query.box, 1, &sole);
    if (sole != SC_UNKNOWN_ZONE) {
        if (sole != SC_NO_ZONE) {
            visitor->visit(visitor->context, NULL, NULL, sole);
        }
        return;
    }
    sc_list near = SC_LIST_IN(first_zones, locator->events.pool);
    sc_zones_find(zones, locator->near_children, &query, SIZE_MAX, &near);
    for (size_t i = 0; i < near.count && sc_task_continues(locator->task, SC_SCALAR_SPLIT_WORK);
         i++) {
        zone_visit visit = {visitor, ((const uint32_t *)near.items)[i]};
        const size_t zone = (size_t)visit.zone;
        const sc_placement placement =
            sc_zone_is_small(zones, zone) ? sc_classify_box_in_zone_quickly(zones, zone, &query.box)
                                          : SC_UNDECIDED;
        if (placement != SC_UNDECIDED) {
            visit_in_zone(&visit, NULL, NULL, placement == SC_ALL_INSIDE ? SC_INSIDE : SC_OUTSIDE);
            continue;
        }
        locator->polygon = sc_zone_polygon(zones, zone);
        if (!locator->polygon) {
            near.failed = true;
            break;
        }
        locator->known = false;
        sc_locator_split(locator, window->edges, segment,
                         &(sc_visitor){visit_in_zone, &visit, visitor->touches});
    }
    locator->events.failed |= near.failed;
    sc_list_free(&near);
}

void sc_split_segment(const sc_window *window, sc_locator *locator, const sc_segment *segment,
                      const sc_visitor *visitor, sc_task *task) {
    if (window->shape == SIMDCLIP_GRID) {
        sc_grid_split(window->grid, segment, visitor, task);
    } else if (window->shape == SIMDCLIP_ZONES) {
        split_by_zones(window, locator, segment, visitor);
    } else if (sc_window_is_convex(window)) {
        split_by_convex(window, segment, visitor);
    } else {
        locator->known = false;
        sc_locator_split(locator, window->edges, segment, visitor);
    }
}
