/* Places a box against a polygon window. The polygon's raster, a coarse grid that knows the cells
 * which no edge comes near, decides most boxes, and a search of the edges decides the rest. */
#include "placement.h"

#include "box_test.h"

/* If no edge meets the box, one corner decides for all of it. */
sc_placement sc_classify_box_by_edges(sc_locator *locator, const sc_box *box) {
    sc_edge_search search;
    sc_search_begin(&search, locator->polygon, locator->near_children, &(sc_query){.box = *box});
    for (const sc_polygon_edge *edge; (edge = sc_search_next(&search));) {
        if (sc_edge_meets_box(edge->u, edge->v, box)) {
            return SC_UNDECIDED;
        }
    }
    sc_locator_move_to(locator, box->low, box->low);
    locator->known = false;
    return locator->parts.count ? SC_ALL_INSIDE : SC_ALL_OUTSIDE;
}

sc_placement sc_classify_box_in_polygon(sc_locator *locator, const sc_box *box) {
    const int32_t part = sc_raster_part(locator->polygon, box);
    return part == SC_UNKNOWN_PART ? sc_classify_box_by_edges(locator, box)
                                   : sc_placement_of_part(part);
}
