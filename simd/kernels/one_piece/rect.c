/* The exact SIMD clip of segments or infinite lines against a rectangle. A block is a few hundred
 * input segments, one to a row, and the stage is the buffer where their results wait to be written
 * out.
 *
 * Sure misses are dropped first (the "screen"). If only x and y of segments are wanted, the rest
 * are cut by clamping (rect_clamping.h). Otherwise the crossed edge is guessed, and the cut there
 * proves the guess (rect_edges.h). Lanes that stay unproved go to exact scalar arithmetic. */
#include "blocks.h"
#include "rect_edges.h"
#include "stream_cuts.h"

SC_INLINE vmask is_outside(const vbox *box, const vreal *p) {
    return m_not(box_contains_point(box, p));
}

/* Returns the lanes that are decided. */
SC_INLINE vmask cut_both_ends(const vbox *box, const sc_block *block, bool infinite, bool extras,
                              sc_stage *stage, size_t slot) {
    const vsegment given = load_from_stage(stage, slot, 2);
    const vstep step = step_between(given.start, given.end);
    vcut cuts[2];
    vsegment clipped;
#pragma GCC unroll 2
    for (size_t end = 0; end < 2; end++) {
        const vedge edge =
            guess_edge(box, infinite, end, end ? given.end : given.start, given.start, &step);
        cuts[end] = cut_at_edge(&edge, end ? clipped.end : clipped.start);
    }
    return store_cuts(block, extras, FROM_START, stage, slot, &clipped, cuts);
}

/* Where no row has both ends outside, one cut serves for either. */
SC_INLINE vmask cut_one_end(const vbox *box, const sc_block *block, const vsegment *given,
                            const vmask *outside, sc_stage *stage, size_t slot) {
    const vstep step = step_between(given->start, given->end);
    const vreal p[] = {v_select(outside[0], given->start[0], given->end[0]),
                       v_select(outside[0], given->start[1], given->end[1])};
    const vedge edge = guess_edge(box, false, false, p, given->start, &step);
    vreal point[2];
    const vcut cut = cut_at_edge(&edge, point);
    vcut cuts[] = {cut, cut};
    cuts[0].made = outside[0];
    cuts[1].made = outside[1];
    const vsegment clipped = {{point[0], point[1]}, {point[0], point[1]}};
    return store_cuts(block, true, FROM_START, stage, slot, &clipped, cuts);
}

SC_INLINE void cut_stage(const sc_window *window, const sc_block *block, bool infinite, bool extras,
                         sc_stage *stage, leftovers *left) {
    const vbox box = splat_box(&window->box);
    const size_t count = stage->count;
    const bool mostly_short = !infinite && stage->has_whole;
    for (size_t slot = 0; slot < count; slot += LANES) {
        prefetch_later_blocks(block, block->dimensions, slot);
        if (mostly_short) {
            const vsegment given = load_from_stage(stage, slot, 2);
            const vmask outside[] = {is_outside(&box, given.start), is_outside(&box, given.end)};
            if (!m_any(m_and(outside[0], outside[1]))) {
                leave_undecided(left, stage, slot,
                                cut_one_end(&box, block, &given, outside, stage, slot));
                continue;
            }
        }
        leave_undecided(left, stage, slot,
                        cut_both_ends(&box, block, infinite, extras, stage, slot));
    }
}

SC_NO_INLINE void cut_at_edges(const sc_window *window, const sc_block *block, sc_stage *stage) {
    leftovers left;
    left.count = 0;
    left.misses = false;
    if (!window->infinite) {
        cut_stage(window, block, false, true, stage, &left);
    } else if (has_extras(window, block)) {
        cut_stage(window, block, true, true, stage, &left);
    } else {
        cut_stage(window, block, true, false, stage, &left);
    }
    SC_KERNEL(exact_finish)(window, block, stage, &left);
}

/* Sets the cut flags of `count` rows, on the assumption that they are visible. */
static void flag_outside_ends(const vbox *box, const sc_plain_columns *from, size_t count,
                              sc_stage *stage) {
    for (size_t slot = 0; slot < count; slot += LANES) {
        const vsegment given = load_rows(from, slot);
        store_flags(stage, slot, is_outside(box, given.start), is_outside(box, given.end));
    }
}

/* Compacts the flags after misses were dropped from the stage. `rows` has the row numbers from
 * before that, or is NULL if those were 0, 1, 2 and so on. */
static void close_up_flags(const real *rows, sc_stage *stage) {
    for (size_t slot = 0, earlier = 0; slot < stage->count; slot++) {
        const real row = stage->column[SC_ROW][slot];
        while ((rows ? rows[earlier] : (real)(int)earlier) < row) {
            earlier++;
        }
        stage->column[SC_FLAGS][slot] = stage->column[SC_FLAGS][earlier];
    }
}

/* With no t or attribute to compute, the rows can be cut by the code of stream_cuts.c. The input is
 * the stage if that is `filled`, and else the whole block. */
static void cut_by_clamping(const sc_window *window, const sc_block *block, bool filled,
                            sc_stage *stage) {
    const vbox box = splat_box(&window->box);
    sc_plain_columns from = {0}, destination = {0};
    sc_stream sink = {.destination = &destination, .rows = stage->column[SC_ROW]};
    for (size_t column = SC_X0; column <= SC_Y1; column++) {
        from.at[column] = filled ? stage->column[column] : (real *)block->column[column];
        sink.to.at[column] = stage->column[column];
        // NOLINTNEXTLINE(performance-no-int-to-ptr): only prefetched
        destination.at[column] = (real *)block->destination[column];
    }
    real *const numbers = filled ? stage->column[SC_T0] : NULL;
    for (size_t slot = 0; filled && slot < stage->count; slot += LANES) {
        v_store(numbers + slot, v_load(stage->column[SC_ROW] + slot));
    }
    const size_t count = filled ? stage->count : block->count;
    if (block->detailed) {
        flag_outside_ends(&box, &from, count, stage);
    }
    SC_KERNEL(exact_cut_rows)(&box, &(row_range){&from, numbers, 0, count}, &sink);
    stage->count = sink.kept;
    stage->invalid = sink.invalid;
    if (block->detailed && sink.kept < count) {
        close_up_flags(numbers, stage);
    }
}

/* For this few rows, clamping them all is faster than first setting aside those that are inside. */
enum { FEW_ROWS = 4 * LANES };

void SC_KERNEL(exact_rect)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    const bool clamps = block->dimensions == 2 && !block->with_t && !window->infinite;
    const bool leaves_whole = block->may_leave_whole &&
                              (has_extras(window, block) || block->count > FEW_ROWS) &&
                              SC_KERNEL(has_whole_rows)(&window->box, block);
    /* After a block of which nothing missed, the screen is skipped. */
    const bool screens = !clamps || leaves_whole || block->expected != block->count;
    if (screens) {
        SC_KERNEL(screen_block)(window, block, block->dimensions, leaves_whole, stage);
    }
    if (clamps) {
        cut_by_clamping(window, block, screens, stage);
    } else {
        cut_at_edges(window, block, stage);
    }
}
