/* Appends pieces of areas to an output: whole areas as they are, and what the polygon engine makes.
 */
#ifndef SC_CLIP_AREAS_WRITE_H
#define SC_CLIP_AREAS_WRITE_H

#include "batch.h"
#include "exact/cut.h"
#include "overlay/work.h"

/* The flags of any piece that is not its whole area. */
enum { SC_BOTH_CUTS = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

/* Asks for room for one piece of this size. If there is none, it counts the piece and returns
 * false. */
SC_INLINE bool sc_reserve_area_piece(sc_output *output, sc_counts size) {
    size.pieces = 1;
    if (sc_output_reserve(output, size)) {
        return true;
    }
    sc_counts_add(&output->count, size);
    return false;
}

/* Ends a piece at the parts that are written so far. The output must have room for it. */
static inline void sc_end_area_piece(sc_output *output, size_t area, uint64_t cell,
                                     unsigned flags) {
    const size_t piece = output->count.pieces++;
    output->offsets[piece + 1] = (int64_t)output->count.parts;
    if (output->source) {
        output->source[piece] = area;
    }
    if (output->flags) {
        output->flags[piece] = (uint8_t)flags;
    }
    if (output->cell) {
        output->cell[piece] = cell;
    }
}

/* Takes a piece from the engine. Its context is the batch. */
sc_piece_sink SC_TYPED(sc_write_area_piece);

#endif
