/* Decides whether a box lies wholly inside a polygon window, wholly outside it, or meets its
 * edges. A "locator" does point-in-polygon tests, and names the polygon. */
#ifndef SC_WINDOW_POLYGON_PLACEMENT_H
#define SC_WINDOW_POLYGON_PLACEMENT_H

#include "locator.h"

/* The first two mean that the box does not touch the window's boundary. A box that is not finite is
 * always undecided. With a grid or zones, no box is SC_ALL_INSIDE. */
typedef enum sc_placement { SC_ALL_OUTSIDE = 0, SC_ALL_INSIDE = 1, SC_UNDECIDED = 2 } sc_placement;

static inline sc_placement sc_placement_of_part(int32_t part) {
    return part == SC_UNKNOWN_PART ? SC_UNDECIDED
           : part == SC_NO_PART    ? SC_ALL_OUTSIDE
                                   : SC_ALL_INSIDE;
}

/* Places a finite box against the locator's polygon. The locator loses its position. The first asks
 * the polygon's raster, and the second is for when that could not tell. */
sc_placement sc_classify_box_in_polygon(sc_locator *locator, const sc_box *box);
sc_placement sc_classify_box_by_edges(sc_locator *locator, const sc_box *box);

#endif
