/* Takes segments through Liang and Barsky's algorithm against a polygon that is not convex. The
 * polygon is cut into convex parts, the kernel finds the range of t (a "span") that each segment
 * has in each part, and spans that meet are joined. This file turns the spans into pieces. */
#include "batch.h"
#include "geometry/spans.h"
#include "scalar/named/parametric.h"

/* Fills the stage with the pieces of at most a block's worth of spans. */
static void cut_to_spans(const sc_block *block, const sc_span *spans, size_t count,
                         sc_stage *stage) {
    const real *const *in = block->column;
    size_t slot = 0;
    for (const sc_span *span = spans; span < spans + count; span++) {
        const uint32_t row = span->row;
        const segment given = {{in[SC_X0][row], in[SC_Y0][row], 0},
                               {in[SC_X1][row], in[SC_Y1][row], 0}};
        segment s = given;
        /* Adding zero hides which of two zeros the order of joining has left. */
        cut_to(&s, (interval){span->enter, span->leave + 0});
        const bool sound = enforce_guarantees(NULL, SC_CONVEX, given, &s);
        stage->column[SC_X0][slot] = s.a.x;
        stage->column[SC_Y0][slot] = s.a.y;
        stage->column[SC_X1][slot] = s.b.x;
        stage->column[SC_Y1][slot] = s.b.y;
        stage->column[SC_ROW][slot] = (real)(int)row;
        slot += sound;
    }
    stage->count = slot;
}

bool SC_TYPED(sc_clip_rows_by_convex_parts)(const sc_segment_batch *batch, size_t first,
                                            size_t past, sc_output *output) {
    const sc_window *window = &batch->call->window;
    const sc_convex_parts *parts = SC_TYPED(sc_convex_parts_of)(window->polygon);
    if (!parts) {
        return false;
    }
    sc_block block;
    block.dimensions = batch->input.count / 2;
    block.with_t = sc_output_wants_t(output);
    block.detailed = block.with_t || output->flags;
    _Alignas(64) sc_block_column buffer[batch->input.count];
    sc_stage stage;
    sc_list spans = {.pool = output->task->pool};
    for (; first < past && !spans.failed &&
           sc_task_continues(output->task, (size_t)SC_BLOCK_ROWS * SC_SCALAR_SPLIT_WORK);
         first += block.count) {
        block.count = past - first < SC_BLOCK_ROWS ? past - first : SC_BLOCK_ROWS;
        SC_TYPED(sc_read_block)(batch, first, output, spans.count, &block, buffer);
        spans.count = 0;
        batch->kernels->parts_liang_barsky(window, parts, &block, &stage, &spans);
        output->invalid += stage.invalid;
        for (size_t done = 0; done < spans.count; done += SC_BLOCK_ROWS) {
            const size_t left = spans.count - done;
            cut_to_spans(&block, (const sc_span *)spans.items + done,
                         left < SC_BLOCK_ROWS ? left : SC_BLOCK_ROWS, &stage);
            SC_TYPED(sc_derive_extras)(window, &block, &stage);
            SC_TYPED(sc_emit_compacted)(batch, first, &stage, output);
        }
    }
    sc_list_free(&spans);
    return !spans.failed;
}
