/* The exact clip of one segment in scalar arithmetic. It is the reference for the SIMD kernels, and
 * their fallback for a lane whose result they cannot prove. A block is a few hundred input
 * segments, one to a row, and the stage is the buffer where their results wait to be written out.
 * SC_TYPED adds the coordinate type to a name. */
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

/* Reads a row, with t as one more attribute if the block wants t. False if the row is invalid. */
bool SC_TYPED(sc_read_segment)(const sc_window *window, const sc_block *block, size_t row,
                               sc_segment *segment);

/* Writes the row's visible part, if it has one, to stage row `slot`. Counts an invalid row. */
bool SC_TYPED(sc_clip_row_exactly)(const sc_window *window, const sc_block *block, size_t row,
                                   sc_stage *stage, size_t slot);

/* Clips x0, y0, x1, y1 in place, and returns whether it is visible. If not, it is unchanged. */
bool SC_TYPED(sc_clip_ends_exactly)(const sc_box *box, real *ends);

/* The same, for a segment that a SIMD kernel could not decide. In f32 it tries plain doubles first,
 * which nearly always suffice. */
bool SC_TYPED(sc_clip_doubtful_ends)(const sc_box *box, real *ends);

/* Computes cut `k` of a list. */
void SC_TYPED(sc_cut_exactly)(const sc_cuts *cuts, size_t k);

#endif
