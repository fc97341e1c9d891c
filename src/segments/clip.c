/* Takes a range of segments through the kernels, block by block. */
#include "batch.h"

bool SC_TYPED(sc_clip_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                            sc_segment_sink *sink) {
    const sc_window *window = &batch->call.window;
    const bool convex = sc_window_is_convex(window),
               inside_only = window->keep == SIMDCLIP_KEEP_INSIDE;
    sc_block block;
    block.dimensions = batch->input.count / 2;
    block.detailed = sink->t0 || sink->t1 || (convex && (sink->flags || !inside_only));
    sc_block_buffer buffer;
    sc_stage stage;
    stage.count = 0;
    for (; first < past; first += block.count) {
        block.count = past - first < SC_BLOCK_ROWS ? past - first : SC_BLOCK_ROWS;
        SC_TYPED(sc_read_block)(batch, first, sink, stage.count, &block, &buffer);
        if (!convex) {
            if (!SC_TYPED(sc_emit_split)(batch, first, &block, sink)) {
                return false;
            }
            continue;
        }
        SC_TYPED(sc_fill_stage)(batch, &block, &stage);
        sink->invalid += stage.invalid;
        if (sink->visible) {
            SC_TYPED(sc_emit_aligned)(batch, first, &block, &stage, sink);
        } else if (inside_only) {
            SC_TYPED(sc_emit_compacted)(batch, first, &stage, sink);
        } else {
            SC_TYPED(sc_emit_stretches)(batch, first, &block, &stage, sink);
        }
    }
    return true;
}
