/* Assembles a piece: the multipolygon that an area gives for one side of the window, or for one
 * grid cell. Each part (polygon) of the area adds its loops, which are candidate rings. Finishing
 * the piece turns them into valid polygons, and hands those to the work's callback. */
#ifndef SC_OVERLAY_PIECE_H
#define SC_OVERLAY_PIECE_H

#include "exact/cut.h"
#include "work.h"

void sc_piece_begin(sc_area_work *work);

/* Records the loops from `first_loop` on, if there are any, as what the part gives to the piece.
 * `whole` says that they are the part's own rings, unchanged. */
void sc_piece_add_loops(sc_area_work *work, uint32_t part, size_t first_loop, bool whole);
void sc_piece_add_whole_part(sc_area_work *work, uint32_t part);

/* Gives the piece to the callback, unless it is empty. The place is SC_INSIDE, SC_OUTSIDE or a
 * cell. */
void sc_piece_finish(sc_area_work *work, uint64_t place);

/* A short cut for a grid cell that lies wholly within one part: the piece is the cell's box. */
void sc_piece_fill_box(sc_area_work *work, uint32_t part, const sc_box *box, uint64_t place);

#endif
