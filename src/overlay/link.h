/* Turns a part's crossings into the loops of a share. */
#ifndef SC_OVERLAY_LINK_H
#define SC_OVERLAY_LINK_H

#include "overlay/windows/outline.h"
#include "work.h"

enum { SC_ALONG_AREA, SC_ALONG_WINDOW };

/* Computes the crossings' points. False if memory ran out. */
bool sc_cut_crossings(sc_area_work *work, const sc_outline *outline);

/* The numbers of the crossings, by ring and then along it. NULL if memory ran out. */
const uint32_t *sc_order_crossings(sc_area_work *work, const sc_outline *outline, size_t along);

/* Pairs off the crossings of one ring, given in order, so that every other arc is kept. With no
 * `order`, they are the work's own from `first`. */
void sc_pair_crossings(sc_area_work *work, size_t along, const uint32_t *order, size_t first,
                       size_t past, bool starts_kept);

/* Each adds loops to the share that comes next. */
void sc_link_crossings(sc_area_work *work, const sc_outline *outline);
void sc_keep_ring(sc_area_work *work, uint32_t ring);
void sc_keep_window_ring(sc_area_work *work, const sc_outline *outline, uint32_t ring);

#endif
