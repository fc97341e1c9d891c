/* Clips an area of a prepared layer by the tree of its rings' boxes, so that a small window does
 * not pay for the holes and islands that lie far from it. */
#ifndef SC_CLIP_PREPARED_MANY_RINGS_H
#define SC_CLIP_PREPARED_MANY_RINGS_H

#include "clip/areas/batch.h"
#include "layer.h"

/* Whether the batch's call may leave out some of the area's rings. */
bool SC_TYPED(sc_gains_from_ring_tree)(const sc_area_batch *batch, const sc_ringed_area *ringed);

/* For such a call. False if memory ran out or the call was stopped. */
bool SC_TYPED(sc_clip_near_rings)(sc_area_batch *batch, const sc_ringed_area *ringed);

#endif
