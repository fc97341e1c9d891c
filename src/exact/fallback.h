/* Clips one row of a block with the exact scalar arithmetic. */
#ifndef SC_SETTLE_H
#define SC_SETTLE_H

#include "core/block.h"
#include "cut.h"

/* Reads a row, with t as one more attribute if the block is detailed. False if it is invalid. */
bool SC_TYPED(sc_read_segment)(const sc_window *window, const sc_block *block, size_t row,
                               sc_segment *segment);

/* Writes the row's visible part, if it has one, to stage row `slot`. Counts an invalid row. */
bool SC_TYPED(sc_settle_row)(const sc_window *window, const sc_block *block, size_t row,
                             sc_stage *stage, size_t slot);

/* Clips x0, y0, x1, y1 in place, and returns whether it is visible. If not, it is unchanged. */
bool SC_TYPED(sc_settle_single)(const sc_box *box, real *ends);

/* The same for a segment that a kernel left in doubt, which in f32 seldom takes more than doubles.
 */
bool SC_TYPED(sc_settle_doubtful)(const sc_box *box, real *ends);

#endif
