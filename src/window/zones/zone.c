/* Answers questions about one zone of a set. A small zone, which is kept as its vertices alone,
 * places a box by looking at each of its edges, and gets a prepared polygon only on demand. */
#include "window/polygon/box_test.h"
#include "zones.h"

/* The zones share this many raster cells, beyond those that each gets for its number of edges. */
enum { SHARED_CELLS = 1 << 19, FEWEST_CELLS = 16 };

/* A zone gets lines a few segments at a time, too few for testing each against more edges. */
enum { FEW_EDGES = 16 };

/* Among more zones than this, none is likely to get the work that repays a table of clearances. */
enum { FEW_ZONES = 128 };

sc_polygon_style sc_zone_style(const simdclip_zones *zones, size_t zone) {
    if (sc_zone_is_small(zones, zone)) {
        return (sc_polygon_style){0, FEW_EDGES, .has_clearance = zones->count <= FEW_ZONES};
    }
    return (sc_polygon_style){FEWEST_CELLS + SHARED_CELLS / zones->count, .few_edges = FEW_EDGES};
}

simdclip_polygon *sc_make_small_zone(const simdclip_zones *zones, size_t zone) {
    const int64_t offsets[] = {zones->starts[zone], zones->starts[zone + 1]};
    const simdclip_rings rings = {zones->points, zones->starts[zone + 1], offsets, .ring_count = 1};
    simdclip_polygon *polygon = NULL;
    sc_polygon_make(zones->type, &rings, 0, 1, sc_zone_style(zones, zone), &polygon, NULL);
    return polygon;
}

/* Threads that come at once each make the polygon, and all take that of the first to finish. */
const simdclip_polygon *sc_zone_polygon(const simdclip_zones *zones, size_t zone) {
    simdclip_polygon *known = zones->prepared[zone];
    if (known) {
        return known;
    }
    simdclip_polygon *made = sc_make_small_zone(zones, zone);
    if (made && !atomic_compare_exchange_strong(&zones->prepared[zone], &known, made)) {
        simdclip_polygon_destroy(made);
        return known;
    }
    return made;
}

static sc_placement classify_by_vertices(const simdclip_zones *zones, size_t zone,
                                         const sc_box *box) {
    const size_t first = zones->starts[zone], edges = zones->starts[zone + 1] - first - 1;
    return sc_placement_of_part(
        sc_part_by_edges(zones->points + 2 * first, 2 * sizeof(double), edges, box));
}

sc_placement sc_classify_box_in_zone_quickly(const simdclip_zones *zones, size_t zone,
                                             const sc_box *box) {
    if (sc_zone_is_small(zones, zone)) {
        return classify_by_vertices(zones, zone, box);
    }
    return sc_placement_of_part(sc_raster_part(zones->prepared[zone], box));
}

sc_placement sc_classify_box_in_zone(const simdclip_zones *zones, size_t zone, sc_locator *locator,
                                     const sc_box *box) {
    if (sc_zone_is_small(zones, zone)) {
        return classify_by_vertices(zones, zone, box);
    }
    locator->polygon = zones->prepared[zone];
    return sc_classify_box_in_polygon(locator, box);
}
