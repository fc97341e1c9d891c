/* The exact clip against a rectangle, for infinite lines and where t or attributes are wanted. */
#include "blocks.h"
#include "rect_edges.h"

SC_INLINE void cut_stage(const sc_window *window, const sc_block *block, bool infinite, bool extras,
                         sc_stage *stage, leftovers *left) {
    const vbox box = splat_box(&window->box);
    const size_t count = stage->count;
    pad_stage(stage, SC_X0, 4);
    for (size_t slot = 0; slot < count; slot += LANES) {
        prefetch_later_blocks(block, 2, slot);
        const vsegment given = load_from_stage(stage, slot, 2);
        const vstep step = step_between(given.start, given.end);
        vsegment clipped;
        const vcut entry = cut_end(&box, infinite, false, given.start, &step, clipped.start);
        const vcut exit = cut_end(&box, infinite, true, given.end, &step, clipped.end);
        leave_undecided(left, stage, slot,
                        store_cuts(window, block, extras, stage, slot, &clipped, 2, entry, exit));
    }
}

/* With nothing to give but ends, the block is a stream. */
static void stream_block(const sc_window *window, const sc_block *block, sc_stage *stage) {
    sc_plain_columns destination = {0};
    sc_stream stream = {
        .destination = &destination, .count = block->count, .rows = stage->column[SC_ROW]};
    for (size_t column = SC_X0; column <= SC_Y1; column++) {
        stream.from.at[column] = (real *)block->column[column];
        stream.to.at[column] = stage->column[column];
        // NOLINTNEXTLINE(performance-no-int-to-ptr): only prefetched
        destination.at[column] = (real *)block->destination[column];
    }
    SC_KERNEL(exact_stream)(&window->box, &stream);
    stage->count = stream.kept;
    stage->invalid = stream.invalid;
}

void SC_KERNEL(exact_rect)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    const bool extras = has_extras(window, block);
    if (!extras && !window->infinite) {
        stream_block(window, block, stage);
        return;
    }
    leftovers left;
    left.count = 0;
    left.misses = false;
    screen_block(&window->box, block, window->infinite, stage);
    if (extras) {
        SC_KERNEL(exact_fetch_attributes)(window, block, stage);
        cut_stage(window, block, window->infinite, true, stage, &left);
    } else {
        cut_stage(window, block, true, false, stage, &left);
    }
    SC_KERNEL(exact_finish)(window, block, stage, &left);
}
