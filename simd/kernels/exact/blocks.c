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

void SC_KERNEL(exact_cut_extras)(const sc_window *window, const sc_block *block, sc_stage *stage,
                                 size_t slot, vcut *cuts) {
    const size_t dimensions = block->dimensions;
    for (size_t axis = window->dimensions; axis < dimensions + block->with_t; axis++) {
        const bool is_t = axis == dimensions;
        real *start_at = stage->column[is_t ? SC_T0 : sc_start_column(axis)] + slot;
        real *end_at = stage->column[is_t ? SC_T1 : sc_end_column(axis)] + slot;
        const vreal start = is_t ? v_zero() : v_load(start_at),
                    end = is_t ? v_splat(1) : v_load(end_at);
        v_store(start_at, v_select(cuts[0].made, round_at_cut(&cuts[0], start, end), start));
        v_store(end_at, v_select(cuts[1].made, round_at_cut(&cuts[1], end, start), end));
    }
    v_store(stage->column[SC_FLAGS] + slot,
            v_select(cuts[0].made, v_splat(SIMDCLIP_FLAG_CUT_START), v_zero()) +
                v_select(cuts[1].made, v_splat(SIMDCLIP_FLAG_CUT_END), v_zero()));
}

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
