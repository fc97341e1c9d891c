/* Judges from a box alone which side of a window its contents are on. */
#ifndef SC_WINDOW_CLASSIFY_BOX_H
#define SC_WINDOW_CLASSIFY_BOX_H

#include "index/run_boxes.h"
#include "window/polygon/locator.h"

/* The first two mean that the box keeps clear of the boundary. A box that is not finite is always
 * undecided, and a grid or zones give no box SC_ALL_INSIDE. */
typedef enum sc_placement { SC_ALL_OUTSIDE = 0, SC_ALL_INSIDE = 1, SC_UNDECIDED = 2 } sc_placement;

/* Takes constant time. The window must be in the plane. */
static inline sc_placement sc_classify_box_quickly(const sc_window *window, const sc_box *box) {
    const sc_box *own = &window->box;
    if (window->shape == SIMDCLIP_RECT) {
        /* Without branches, since the boxes that are asked about lie near the boundary. */
        unsigned meets = 1, within = 1;
        for (size_t axis = 0; axis < 2; axis++) {
            meets &= (own->low[axis] <= box->high[axis]) & (box->low[axis] <= own->high[axis]);
            within &= (own->low[axis] < box->low[axis]) & (box->high[axis] < own->high[axis]);
        }
        return (sc_placement)(SC_UNDECIDED * meets - within);
    }
    if (box->high[0] > DBL_MAX) {
        return SC_UNDECIDED;
    }
    const int32_t part = window->polygon           ? sc_raster_part(window->polygon, box)
                         : sc_boxes_meet(own, box) ? SC_UNKNOWN_PART
                                                   : SC_NO_PART;
    return part == SC_UNKNOWN_PART ? SC_UNDECIDED
           : part == SC_NO_PART    ? SC_ALL_OUTSIDE
                                   : SC_ALL_INSIDE;
}

/* Also searches a polygon's edges, or the zones. The locator is the window's, and is left unknown.
 */
sc_placement sc_classify_box(const sc_window *window, sc_locator *locator, const sc_box *box);

/* The same for the locator's polygon, and a finite box. */
sc_placement sc_classify_box_in_polygon(sc_locator *locator, const sc_box *box);

/* Judges the longest run from vertex `first` that it can, within a long line that ends at
 * vertex `last`, and returns the vertex where that run ends. */
size_t sc_classify_run(const sc_window *window, sc_locator *locator, const sc_run_boxes *runs,
                       size_t first, size_t last, sc_placement *placement);

#endif
