/* Rebuilds valid polygons from loops (candidate rings) that touch, overlap, or cross by a rounding
 * error. It is a plane sweep, and takes O(n log n) time. A "clipped part" is the set of loops that
 * came from one polygon of the input. */
#ifndef SC_OVERLAY_SWEEP_H
#define SC_OVERLAY_SWEEP_H

#include "work.h"

/* Appends new loops to the work for the region that the given loops fill under the rule: each
 * shell, counter-clockwise, and then its holes. It adds no new point. False if edges cross by more
 * than rounding explains, if memory ran out, or if the call was stopped. */
bool sc_sweep(sc_area_work *work, const sc_clipped_part *clipped_parts, size_t count, sc_fill fill);

#endif
