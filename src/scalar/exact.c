/* The exact clip against a convex window, one segment at a time. */
#include "kernels.h"
#include "segments/settle.h"

void SC_KERNEL(exact)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    stage->count = stage->invalid = 0;
    for (size_t row = 0; row < block->count; row++) {
        stage->count += SC_TYPED(sc_settle_row)(window, block, row, stage, stage->count);
    }
}

bool SC_KERNEL(exact_single)(const sc_box *box, real *ends) {
    return SC_TYPED(sc_settle_single)(box, ends);
}
