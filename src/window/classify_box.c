/* Decides from a bounding box alone whether its contents are all inside a window, all outside, or
 * undecided. These are the cases that need a search. A polygon's raster, a coarse grid that knows
 * the cells which no edge comes near, is always asked first. A "locator" does point-in-polygon
 * tests, and "zones" are a window of many polygons. */
#include "classify_box.h"

#include "window/zones/zones.h"

/* The box is outside if a quick look at every zone near it says so. */
static sc_placement search_zones(const simdclip_zones *zones, sc_node_kernel *near_children,
                                 const sc_box *box) {
    const sc_query query = {.box = *box};
    sc_tree_walk walk;
    for (sc_walk_begin(&walk, &zones->tree, near_children, &query); sc_walk_next(&walk);) {
        if (walk.level > 0) {
            sc_walk_enter(&walk);
        } else if (sc_classify_box_in_zone_quickly(zones, zones->tree.items[walk.child], box) !=
                   SC_ALL_OUTSIDE) {
            return SC_UNDECIDED;
        }
    }
    return SC_ALL_OUTSIDE;
}

sc_placement sc_classify_box(const sc_window *window, sc_locator *locator, const sc_box *box) {
    const sc_placement quick = sc_classify_box_quickly(window, box);
    if (quick != SC_UNDECIDED || box->high[0] > DBL_MAX) {
        return quick;
    }
    return window->polygon ? sc_classify_box_by_edges(locator, box)
           : window->zones ? search_zones(window->zones, locator->near_children, box)
                           : SC_UNDECIDED;
}

size_t sc_classify_run(const sc_window *window, sc_locator *locator, const sc_run_boxes *runs,
                       size_t first, size_t last, sc_placement *placement) {
    size_t end;
    for (size_t level = sc_top_run_level(runs, first, last); level > 0; level--) {
        *placement = sc_classify_box(window, locator, sc_run_box(runs, level, first, last, &end));
        if (*placement != SC_UNDECIDED) {
            return end;
        }
    }
    *placement = sc_classify_box_quickly(window, sc_run_box(runs, 0, first, last, &end));
    return end;
}
