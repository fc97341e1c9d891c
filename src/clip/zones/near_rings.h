/* Lets each zone see only the rings of an area that are near it, so that an ocean with thousands of
 * islands does not cost them all for every zone. A ring whose box is apart from a window adds
 * nothing to what is inside it. */
#ifndef SC_NEAR_RINGS_H
#define SC_NEAR_RINGS_H

#include "index/box_tree.h"
#include "overlay/work.h"
#include "window/polygon/placement.h"

typedef struct sc_near_rings {
    sc_area_work *work;
    sc_list rings, parts; /* all of the area's, while the work has others */
    uint32_t *part_of;    /* each ring */
    sc_box_tree tree;
    sc_list found;
} sc_near_rings;

/* Takes the rings and parts from the work. False if memory ran out; end it either way. */
bool sc_near_rings_begin(sc_near_rings *near, sc_area_work *work);

/* Gives the work those that matter to the locator's polygon. False if memory ran out. */
bool sc_near_rings_choose(sc_near_rings *near, sc_locator *locator);

/* Gives them all back. */
void sc_near_rings_end(sc_near_rings *near);

#endif
