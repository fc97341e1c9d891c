/* Prepared zones, which are many polygons that act as one window.
 *
 * A "small" zone is one ring of at most SC_SMALL_EDGES points. Grids of hexagons and layers of
 * parcels have millions, so it is kept as its vertices alone, and becomes a prepared polygon only
 * when some input has to be cut by it. Any other zone is a prepared polygon from the start. One
 * tree finds the zones near a box, a segment or an area. */
#ifndef SC_ZONES_H
#define SC_ZONES_H

#include "index/box_tree.h"
#include "window/polygon/placement.h"

struct simdclip_zones {
    simdclip_type type;
    sc_box box;
    size_t count;
    /* Zone i has the points [starts[i], starts[i + 1]), of which the last repeats the first. It has
     * none unless it is small. */
    uint32_t *starts;
    double *points;
    /* NULL for a zone with no rings, and for a small one until sc_zone_polygon has made it. */
    simdclip_polygon *_Atomic *prepared;

    /* Each item of the tree is the number of a zone, and stands for a box or a trapezoid. Those of
     * a zone together cover it. */
    sc_box_tree tree;
    /* NULL unless there are trapezoids. Then each item, and after them each node, has an oriented
     * bounding box, and each item has the x and y of one of its corners. */
    sc_tilted_box *tilted;
    double *corners;

    struct sc_zone_cache *cache; /* or NULL */
};

/* ---- One zone (zone.c) ----------------------------------------------------------------------- */

static inline bool sc_zone_is_small(const simdclip_zones *zones, size_t zone) {
    return zones->starts[zone + 1] > zones->starts[zone];
}

/* How each zone's polygon is prepared. */
sc_polygon_style sc_zone_style(const simdclip_zones *zones, size_t zone);

/* A new polygon for a small zone, which the caller destroys. NULL if memory ran out. */
simdclip_polygon *sc_make_small_zone(const simdclip_zones *zones, size_t zone);

/* The polygon of a zone that has rings. A small zone's is made on first use, by any thread, and is
 * then kept. NULL if memory ran out. */
const simdclip_polygon *sc_zone_polygon(const simdclip_zones *zones, size_t zone);

/* One of a window's zones as a polygon window, with the same options. sc_zone_polygon must have
 * succeeded for it. */
static inline void sc_window_of_zone(const sc_window *window, size_t zone, sc_window *own) {
    *own = *window;
    own->shape = SIMDCLIP_POLYGON;
    own->polygon = window->zones->prepared[zone];
    SC_ASSERT(own->polygon != NULL);
    own->box = own->polygon->box;
    own->convex = own->polygon->convex;
    own->zones = NULL;
}

/* Both place a finite box against a zone that has rings, and make no polygon. The first takes
 * constant time. The second decides more boxes, and points the locator at the zone if it needs
 * to. */
sc_placement sc_classify_box_in_zone_quickly(const simdclip_zones *zones, size_t zone,
                                             const sc_box *box);
sc_placement sc_classify_box_in_zone(const simdclip_zones *zones, size_t zone, sc_locator *locator,
                                     const sc_box *box);

/* ---- The tree (index.c and search.c) --------------------------------------------------------- */

/* Sets the box and the tree of zones that have been read. False if memory ran out or the task was
 * stopped. */
bool sc_zones_build_index(simdclip_zones *zones, sc_task *task);

/* Replaces `found`, a list of uint32_t, with the zones that may meet the query, each once and in
 * rising order. It gives up, and returns false, on finding more than `most` items of the tree. */
bool sc_zones_find(const simdclip_zones *zones, sc_node_kernel *near_children,
                   const sc_query *query, size_t most, sc_list *found);

/* The same for a filled multipolygon within the box, given as the edges of its closed rings, part
 * by part. A thin or hollow one meets far fewer zones than its box does. It takes time in
 * proportion to the number of edges for each node that it visits, and needs `tilted`. */
void sc_zones_find_near_area(const simdclip_zones *zones, sc_node_kernel *near_children,
                             const sc_polygon_edge *edges, size_t count, const sc_box *box,
                             sc_list *found);

#endif
