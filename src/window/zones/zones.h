/* Prepared zones: a polygon for each, and a tree that finds those near a box or a segment. */
#ifndef SC_ZONES_H
#define SC_ZONES_H

#include "index/box_tree.h"
#include "window/polygon/polygon.h"

struct simdclip_zones {
    simdclip_type type;
    sc_box box;
    size_t count;
    simdclip_polygon **polygons; /* NULL for an empty zone */
    sc_box_tree tree;            /* its items are zones; one with scattered parts has several */
};

/* One of a window's zones as a polygon window, with the same options. */
static inline void sc_window_of_zone(const sc_window *window, size_t zone, sc_window *own) {
    *own = *window;
    own->shape = SIMDCLIP_POLYGON;
    own->polygon = window->zones->polygons[zone];
    own->box = own->polygon->box;
    own->convex = own->polygon->convex;
    own->zones = NULL;
}

#endif
