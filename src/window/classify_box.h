/* Decides from a bounding box alone whether its contents are all inside a window, all outside, or
 * need a closer look. Drivers use this to copy or skip whole features, and sections of long lines,
 * without clipping them. */
#ifndef SC_WINDOW_CLASSIFY_BOX_H
#define SC_WINDOW_CLASSIFY_BOX_H

#include "index/run_boxes.h"
#include "window/polygon/placement.h"

/* Takes constant time, using only the window's box or a polygon's raster. The window must be
 * two-dimensional. */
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
    return sc_placement_of_part(part);
}

/* Decides more boxes, by also searching a polygon's edges, or the zones. The locator must be the
 * window's, and loses its position. */
sc_placement sc_classify_box(const sc_window *window, sc_locator *locator, const sc_box *box);

/* For a long line that ends at vertex `last` and has boxes over runs of its vertices. Classifies
 * the longest run from vertex `first` that can be decided, or else the shortest, and returns the
 * vertex where that run ends. */
size_t sc_classify_run(const sc_window *window, sc_locator *locator, const sc_run_boxes *runs,
                       size_t first, size_t last, sc_placement *placement);

#endif
