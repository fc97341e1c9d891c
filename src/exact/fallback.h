/* The scalar exact clip of one segment: the reference, and the fallback for the lanes that a vector
 * kernel leaves undecided. */
#ifndef SC_FALLBACK_H
#define SC_FALLBACK_H

#include "cut.h"
#include "geometry/block.h"
#include "geometry/cuts.h"

static inline void sc_segment_between(const real *start, const real *end, size_t dimensions,
                                      sc_segment *segment) {
    segment->dimensions = dimensions;
    segment->type = SC_TYPE;
    for (size_t axis = 0; axis < dimensions; axis++) {
        segment->start[axis] = start[axis];
        segment->end[axis] = end[axis];
    }
}

static inline bool sc_positions_are_finite(const sc_window *window, const real *start,
                                           const real *end) {
    bool finite = true;
    for (size_t axis = 0; axis < window->dimensions; axis++) {
        finite &= real_finite(start[axis]) && real_finite(end[axis]);
    }
    return finite;
}

/* Reads a row, with t as one more attribute if the block is detailed. False if it is invalid. */
bool SC_TYPED(sc_read_segment)(const sc_window *window, const sc_block *block, size_t row,
                               sc_segment *segment);

/* Writes the row's visible part, if it has one, to stage row `slot`. Counts an invalid row. */
bool SC_TYPED(sc_clip_row_exactly)(const sc_window *window, const sc_block *block, size_t row,
                                   sc_stage *stage, size_t slot);

/* Clips x0, y0, x1, y1 in place, and returns whether it is visible. If not, it is unchanged. */
bool SC_TYPED(sc_clip_ends_exactly)(const sc_box *box, real *ends);

/* The same for a segment that a kernel left in doubt, which in f32 seldom takes more than doubles.
 */
bool SC_TYPED(sc_clip_doubtful_ends)(const sc_box *box, real *ends);

/* Computes cut `k` of a list. */
void SC_TYPED(sc_cut_exactly)(const sc_cuts *cuts, size_t k);

#endif
