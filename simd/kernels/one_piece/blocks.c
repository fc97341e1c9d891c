/* The entry point of the exact SIMD clip against a convex window, and the steps that all its shapes
 * share: fetching attributes, redoing undecided rows in exact scalar arithmetic, and removing those
 * that missed. A block is a few hundred input segments, one to a row, and the stage is the buffer
 * where their results wait to be written out. */
#include "blocks.h"

#include "exact/fallback.h"

void SC_KERNEL(exact)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    stage->invalid = 0;
    if (window->shape == SIMDCLIP_RECT) {
        SC_KERNEL(exact_rect)(window, block, stage);
    } else if (window->shape == SIMDCLIP_POLYGON) {
        SC_KERNEL(exact_convex)(window, block, stage);
    } else {
        SC_KERNEL(exact_volume)(window, block, stage);
    }
}

void SC_KERNEL(exact_fetch_attributes)(const sc_window *window, const sc_block *block,
                                       sc_stage *stage) {
    pad_stage(stage, SC_ROW, 1);
    for (size_t column = 2 * window->dimensions; column < 2 * block->dimensions; column++) {
        for (size_t slot = 0; slot < stage->count; slot += LANES) {
            v_store(stage->column[column] + slot,
                    v_gather(block->column[column], v_load(stage->column[SC_ROW] + slot)));
        }
    }
}

/* Removes the stage's rows that are marked as misses, by a negative SC_ROW. */
static void close_gaps(const sc_block *block, sc_stage *stage) {
    const size_t total = stage->count;
    const size_t last = block->detailed ? SC_FLAGS : SC_ROW;
    size_t count = 0;
    for (size_t slot = 0; slot < total; slot += LANES) {
        const vmask keep =
            m_and(lanes_within(slot, total), v_ge(v_load(stage->column[SC_ROW] + slot), v_zero()));
        const vpacking packing = m_packing(keep);
        for (size_t column = 0; column <= last; column = sc_next_column(block, column)) {
            v_store(stage->column[column] + count,
                    v_pack(packing, v_load(stage->column[column] + slot)));
        }
        count += m_count(keep);
    }
    stage->count = count;
}

void SC_KERNEL(exact_finish)(const sc_window *window, const sc_block *block, sc_stage *stage,
                             const leftovers *left) {
    bool misses = left->misses;
    for (size_t i = 0; i < left->count; i++) {
        const size_t slot = left->slot[i], row = (size_t)(int)stage->column[SC_ROW][slot];
        if (!SC_TYPED(sc_clip_row_exactly)(window, block, row, stage, slot)) {
            stage->column[SC_ROW][slot] = -1;
            misses = true;
        }
    }
    if (misses) {
        close_gaps(block, stage);
    }
}
