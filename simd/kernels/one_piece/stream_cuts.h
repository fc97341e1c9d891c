#ifndef SC_KERNELS_ONE_PIECE_STREAM_CUTS_H
#define SC_KERNELS_ONE_PIECE_STREAM_CUTS_H

#include "screen.h"
#include "stream_rows.h"

/* Adds the visible parts of all the range's rows to the sink, which may be the same columns.
 * A ragged last vector is read whole, and may be written whole. */
void SC_KERNEL(exact_cut_rows)(const vbox *box, row_range *from, sc_stream *sink);

#endif
