/* Forms valid polygons from loops that touch, overlap, or cross by a rounding error, in n log n. */
#ifndef SC_OVERLAY_SWEEP_H
#define SC_OVERLAY_SWEEP_H

#include "work.h"

/* Appends new loops for the ground that the shares' loops fill: each shell, counter-clockwise, and
 * then its holes. It adds no new point. False if edges cross by more than rounding explains, or if
 * memory ran out. */
bool sc_sweep(sc_area_work *work, const sc_share *shares, size_t count, sc_fill fill);

#endif
