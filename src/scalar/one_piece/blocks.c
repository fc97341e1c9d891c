/* The exact clip against a convex window, one segment at a time. These are the scalar references
 * for the SIMD kernels: for a block of segments, whose results wait in a buffer called the stage;
 * for a stream from array to array; and for a single segment. SC_KERNEL adds the instruction set
 * and coordinate type to a name, and dispatch/kernels.h describes each function. */
#include "dispatch/kernels.h"
#include "exact/fallback.h"

void SC_KERNEL(exact)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    stage->count = stage->invalid = 0;
    for (size_t row = 0; row < block->count; row++) {
        stage->count += SC_TYPED(sc_clip_row_exactly)(window, block, row, stage, stage->count);
    }
}

void SC_KERNEL(exact_stream)(const sc_box *box, sc_stream *stream) {
    stream->kept = stream->invalid = 0;
    for (size_t row = 0; row < stream->count; row++) {
        real ends[4];
        sc_plain_read(&stream->from, row, ends);
        stream->invalid += !sc_ends_are_finite(ends);
        if (SC_TYPED(sc_clip_ends_exactly)(box, ends)) {
            sc_plain_write(&stream->to, stream->kept, ends);
            if (stream->source) {
                stream->source[stream->kept] = stream->first_source + row;
            }
            stream->kept++;
        }
    }
}

simdclip_status SC_KERNEL(exact_single)(const simdclip_window *window, real *ends, bool *visible) {
    sc_box box;
    sc_round_rect(window, SC_TYPE, &box);
    *visible = SC_TYPED(sc_clip_ends_exactly)(&box, ends);
    return SIMDCLIP_OK;
}
