/* Turns the crossings between one polygon of the input and the window's boundary (its "outline")
 * into loops, which are the candidate rings of the result.
 *
 * The crossings divide each ring of either into arcs, of which every other one is kept. So one kept
 * arc of the input and one of the window end at each crossing, and following them in turn gives
 * closed loops, as in Greiner and Hormann's algorithm. The functions are called in the order below;
 * the first three are in crossings.c. */
#ifndef SC_OVERLAY_LINK_H
#define SC_OVERLAY_LINK_H

#include "overlay/windows/outline.h"
#include "work.h"

/* The values of `along`: whose rings are meant. */
enum { SC_ALONG_AREA, SC_ALONG_WINDOW };

/* Computes the points of the work's crossings. False if memory ran out or the call was stopped. */
bool sc_cut_crossings(sc_area_work *work, const sc_outline *outline);

/* The indices of the crossings, sorted by ring and then along it. NULL if memory ran out or the
 * call was stopped. */
const uint32_t *sc_order_crossings(sc_area_work *work, const sc_outline *outline, size_t along);

/* Pairs up the crossings of one ring, order[first] to order[past - 1], as the ends of the kept
 * arcs. `starts_kept` says whether the ring is kept just before the first of them. If `order` is
 * NULL, the work's crossings are in order already. */
void sc_pair_crossings(sc_area_work *work, size_t along, const uint32_t *order, size_t first,
                       size_t past, bool starts_kept);

/* These append to the work's loops: those through the crossings, an uncut ring of the input, and an
 * uncut ring of the window. sc_piece_add_loops then adds the loops to the result. The window's
 * vertices get their attributes from the work's `surface`, which the caller must have set. */
void sc_link_crossings(sc_area_work *work, const sc_outline *outline);
void sc_keep_ring(sc_area_work *work, uint32_t ring);
void sc_keep_window_ring(sc_area_work *work, const sc_outline *outline, uint32_t ring);

#endif
