/* Trivial rejection ("screening") of a block against the window's bounding box. A block is a few
 * hundred input segments, one to a row, and the stage is the buffer where their results wait to be
 * written out.
 *
 * Rows that may meet the box are first marked in a bit set, and then copied to the stage, which
 * costs less than packing every vector. If the caller allows, rows that are wholly inside are only
 * marked, in stage->whole. */
#include "screen.h"
#include "blocks.h"
#include "kernels/row_lists.h"
#include "kernels/scan/clearance.h"

typedef enum screen_kind {
    LINES,   /* infinite ones */
    CAREFUL, /* any segments */
    FINITE,  /* faster, but this and the next are right only if all rows are finite */
    BOXES    /* by their bounding boxes alone, and without those that are inside */
} screen_kind;

SC_INLINE void keep_first_bits(uint64_t *words, size_t count) {
    for (size_t i = count / 64; i < SC_BLOCK_WORDS; i++) {
        words[i] &= i == count / 64 ? (UINT64_C(1) << count % 64) - 1 : 0;
    }
}

/* Prefetches the part of the next block that matches SC_MAX_LANES rows from `row`. */
SC_INLINE void prefetch_next_block(const sc_block *block, size_t row) {
#pragma GCC unroll 8
    for (size_t column = 0; column < SC_COORDINATE_COLUMNS; column++) {
        if (column <= SC_Y1 || column < 2 * block->dimensions) {
            sc_prefetch(block->ahead[column] + row * sizeof(real));
        }
    }
}

/* Sets a bit in `near` for each row that may need a cut, and for BOXES one in `whole` for each that
 * is inside. False if a value was not finite, so that the CAREFUL test is needed. */
SC_INLINE bool mark_rows(const vbox *box, const sc_block *given, screen_kind kind, uint64_t *near,
                         uint64_t *whole) {
    const sc_block block = *given;
    vreal zero_if_finite = v_zero(), sum = v_zero();
    for (size_t first = 0; first < block.count; first += SC_MAX_LANES) {
        prefetch_next_block(&block, first);
        unsigned meets = 0, inside = 0;
#pragma GCC unroll 4
        for (size_t lane = 0; lane < SC_MAX_LANES; lane += LANES) {
            const vsegment s = load_in_plane(&block, first + lane);
            meets |= m_bits(kind == BOXES    ? boxes_meet(box, &s)
                            : kind == FINITE ? may_meet_if_finite(box, &s, &zero_if_finite)
                                             : may_meet(box, &s, kind == LINES))
                     << lane;
            if (kind == BOXES) {
                inside |= m_bits(box_contains_if_finite(box, &s)) << lane;
                sum += (s.start[0] + s.start[1]) + (s.end[0] + s.end[1]);
            }
        }
        set_line_of_rows(near, first, meets & ~inside);
        if (kind == BOXES) {
            set_line_of_rows(whole, first, inside);
        }
    }
    return !m_any(v_differ(v_mul_add(sum, v_zero(), zero_if_finite), v_zero()));
}

/* Takes the stage's rows that are sure to miss out of the set of picks. False if there are none. */
static bool drop_misses(const vbox *box, const sc_stage *stage, sc_picks *picks) {
    bool dropped = false;
    for (size_t slot = 0; slot < stage->count; slot += LANES) {
        const vsegment segment = load_from_stage(stage, slot, 2);
        for (unsigned lanes = m_bits(line_misses(box, &segment)); lanes; lanes &= lanes - 1) {
            const size_t row = picks->row[slot + (size_t)__builtin_ctz(lanes)];
            picks->set[row / 64] &= ~(UINT64_C(1) << row % 64);
            dropped = true;
        }
    }
    return dropped;
}

/* Copies the picked rows to the stage, and fills the last vector with copies of the last row. */
static void fill_stage(const sc_block *block, size_t dimensions, sc_picks *picks, sc_stage *stage) {
    real *to[SC_COORDINATE_COLUMNS];
    for (size_t column = 0; column < SC_COORDINATE_COLUMNS; column++) {
        to[column] = stage->column[column];
    }
    list_picks(picks, block->count);
    const size_t count = stage->count = picks->count;
    const size_t padded = (count + LANES - 1) / LANES * LANES;
    if (picks->has_set) {
        SC_KERNEL(pick_rows)(block->column, 2 * dimensions, picks, to);
        for (size_t column = 0; column < 2 * dimensions; column++) {
            v_store(to[column] + count, v_splat(to[column][count - 1]));
        }
    } else {
        picks->count = padded;
        SC_KERNEL(pick_rows)(block->column, 2 * dimensions, picks, to);
    }
    for (size_t slot = 0; slot < padded; slot++) {
        stage->column[SC_ROW][slot] = picks->row[slot];
    }
}

bool SC_KERNEL(has_whole_rows)(const sc_box *bounds, const sc_block *block) {
    enum { SAMPLES = 2 * SC_MAX_LANES / LANES };
    const vbox box = splat_box(bounds);
    size_t inside = 0, meeting = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        const vsegment segment = load_in_plane(block, i * block->count / SAMPLES / LANES * LANES);
        inside += m_count(box_contains_if_finite(&box, &segment));
        meeting += m_count(boxes_meet(&box, &segment));
    }
    return 3 * inside > meeting;
}

void SC_KERNEL(screen_block)(const sc_window *window, const sc_block *block, size_t dimensions,
                             bool leaves_whole, sc_stage *stage) {
    const vbox box = splat_box(&window->box);
    sc_picks picks;
    uint64_t *const near = __builtin_memset(picks.set, 0, sizeof picks.set);
    if (window->infinite) {
        mark_rows(&box, block, LINES, near, NULL);
    } else if (!(leaves_whole ? mark_rows(&box, block, BOXES, near, stage->whole)
                              : mark_rows(&box, block, FINITE, near, NULL))) {
        mark_rows(&box, block, CAREFUL, near, NULL);
        leaves_whole = false;
    }
    keep_first_bits(stage->whole, leaves_whole ? block->count : 0);
    keep_first_bits(near, block->count);
    if (window->shape == SIMDCLIP_POLYGON && block->may_leave_whole) {
        SC_KERNEL(take_clear_rows_of_block)(window->polygon, block, near, stage->whole);
    }
    for (size_t i = 0; i < SC_BLOCK_WORDS; i++) {
        stage->has_whole |= stage->whole[i] != 0;
    }
    fill_stage(block, dimensions, &picks, stage);
    if (leaves_whole && drop_misses(&box, stage, &picks)) {
        fill_stage(block, dimensions, &picks, stage);
    }
}
