/* The step of the exact rectangle kernels that clips segments with only x and y, one to a row. */
#ifndef SC_KERNELS_ONE_PIECE_STREAM_CUTS_H
#define SC_KERNELS_ONE_PIECE_STREAM_CUTS_H

#include "screen.h"
#include "stream_rows.h"

/* Appends the visible part of each row in the range to the sink's output, which may be the same
 * arrays. If the last vector is only partly filled, it is still read whole, and may be written
 * whole. */
void SC_KERNEL(exact_cut_rows)(const vbox *box, row_range *from, sc_stream *sink);

#endif
