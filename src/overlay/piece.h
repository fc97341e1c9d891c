/* Gathers the shares of an area's parts, and makes valid polygons of their loops. */
#ifndef SC_OVERLAY_PIECE_H
#define SC_OVERLAY_PIECE_H

#include "exact/cut.h"
#include "work.h"

void sc_piece_begin(sc_area_work *work);

/* Makes a share of the loops from `first_loop` on, if there are any. */
void sc_share_add(sc_area_work *work, uint32_t part, size_t first_loop, bool whole);
void sc_share_whole(sc_area_work *work, uint32_t part);

/* Gives the piece to the sink, unless it has no ground. */
void sc_piece_finish(sc_area_work *work, uint64_t place);

/* Finishes a piece that is all of a box, which one part covers. */
void sc_piece_fill_box(sc_area_work *work, uint32_t part, const sc_box *box, uint64_t place);

#endif
