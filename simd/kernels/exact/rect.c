/* The exact clip against a rectangle, for infinite lines and where t or attributes are wanted. */
#include "blocks.h"
#include "rect_edges.h"

SC_INLINE void cut_stage(const sc_window *window, const sc_block *block, bool infinite, bool extras,
                         sc_stage *stage, leftovers *left) {
    const vbox box = splat_box(&window->box);
    const size_t count = stage->count;
    pad_stage(stage, SC_X0, 2 * block->dimensions);
    for (size_t slot = 0; slot < count; slot += LANES) {
        prefetch_later_blocks(block, block->dimensions, slot);
        const vsegment given = load_from_stage(stage, slot, 2);
        const vstep step = step_between(given.start, given.end);
        vsegment clipped;
        const vcut entry = cut_end(&box, infinite, false, given.start, &step, clipped.start);
        const vcut exit = cut_end(&box, infinite, true, given.end, &step, clipped.end);
        leave_undecided(left, stage, slot,
                        store_cuts(window, block, extras, stage, slot, &clipped, 2, entry, exit));
    }
}

/* The stage's starts, or its ends, that lie outside. */
typedef struct outside_ends {
    real slot[SC_COLUMN_ROWS];
    size_t count;
} outside_ends;

/* Lists them by side, and sets the flags and t as they are if those ends are cut and no others. */
static void list_outside_ends(const vbox *given_box, const sc_block *block, sc_stage *stage,
                              outside_ends *sides) {
    const vbox box = *given_box;
    const size_t total = stage->count;
    size_t counts[] = {0, 0};
    vreal slots = v_lane_numbers();
    for (size_t axis = 0; axis < 2; axis++) {
        v_store(stage->column[sc_start_column(axis)] + total, box.low[axis]);
        v_store(stage->column[sc_end_column(axis)] + total, box.low[axis]);
    }
    for (size_t slot = 0; slot < total; slot += LANES, slots += (real)LANES) {
        const vsegment segment = load_from_stage(stage, slot, 2);
        for (size_t i = 0; slot % SC_MAX_LANES == 0 && i < 2 * block->dimensions; i++) {
            sc_prefetch_far(block->destination[i] + block->destination_pitch + slot * sizeof(real));
        }
        vreal flags = v_zero();
#pragma GCC unroll 2
        for (size_t end = 0; end < 2; end++) {
            const vmask outside = m_not(box_holds_point(&box, end ? segment.end : segment.start));
            v_store(sides[end].slot + counts[end], v_pack(m_packing(outside), slots));
            counts[end] += m_count(outside);
            flags += v_select(
                outside, v_splat(end ? SIMDCLIP_FLAG_CUT_END : SIMDCLIP_FLAG_CUT_START), v_zero());
            v_store(stage->column[SC_T0 + end] + slot, v_splat(end ? 1 : 0));
        }
        v_store(stage->column[SC_FLAGS] + slot, flags);
    }
    sides[0].count = counts[0];
    sides[1].count = counts[1];
}

/* Cuts the listed ends, each at one edge. It reads the block, since a row's other end in the stage
 * may have been cut already. An undecided row gets -1 as its flags, so that it is left just once.
 */
SC_INLINE void cut_listed_ends(const vbox *box, const sc_block *block, size_t end,
                               outside_ends *list, sc_stage *stage, leftovers *left) {
    v_store(list->slot + list->count, v_splat(list->count ? list->slot[0] : 0));
    for (size_t first = 0; first < list->count; first += LANES) {
        uint32_t slots[LANES], rows[LANES];
        v_store_integers((int32_t *)slots, v_load(list->slot + first));
        v_store_integers((int32_t *)rows, v_load_listed(stage->column[SC_ROW], 1, slots));
        vreal p[2], q[2], point[2];
#pragma GCC unroll 2
        for (size_t axis = 0; axis < 2; axis++) {
            p[axis] = v_load_listed(block->column[sc_column_of(axis, end)], 1, rows);
            q[axis] = v_load_listed(block->column[sc_column_of(axis, !end)], 1, rows);
        }
        const vstep step = step_between(p, q);
        const vedge edge = guess_edge(box, false, false, p, &step);
        vcut cut = round_on_edge(&edge, reach_edge(&edge), point);
        v_store_listed(stage->column[sc_column_of(0, end)], 1, slots, point[0]);
        v_store_listed(stage->column[sc_column_of(1, end)], 1, slots, point[1]);
        for (size_t axis = 2; axis < block->dimensions; axis++) {
            const vreal from = v_load_listed(block->column[sc_column_of(axis, end)], 1, rows);
            const vreal to = v_load_listed(block->column[sc_column_of(axis, !end)], 1, rows);
            v_store_listed(stage->column[sc_column_of(axis, end)], 1, slots,
                           round_at_cut(&cut, from, to));
        }
        if (block->with_t) {
            v_store_listed(stage->column[SC_T0 + end], 1, slots,
                           round_at_cut(&cut, v_splat(end ? 1 : 0), v_splat(end ? 0 : 1)));
        }
        for (unsigned lanes = m_bits(cut.sound) ^ ALL_LANES; lanes; lanes &= lanes - 1) {
            const uint32_t slot = slots[__builtin_ctz(lanes)];
            left->slot[left->count] = (uint16_t)slot;
            left->count += stage->column[SC_FLAGS][slot] >= 0;
            stage->column[SC_FLAGS][slot] = -1;
        }
    }
}

/* False, with nothing cut, if so many ends are outside that cutting every row is cheaper. */
SC_NO_INLINE bool cut_few_ends(const sc_window *window, const sc_block *block, sc_stage *stage,
                               leftovers *left) {
    const vbox box = splat_box(&window->box);
    outside_ends sides[2];
    list_outside_ends(&box, block, stage, sides);
    if (sides[0].count + sides[1].count > stage->count) {
        return false;
    }
    for (size_t end = 0; end < 2; end++) {
        cut_listed_ends(&box, block, end, &sides[end], stage, left);
    }
    return true;
}

SC_NO_INLINE void screen_with_attributes(const sc_window *window, const sc_block *block,
                                         sc_stage *stage) {
    if (block->dimensions == 2) {
        screen_block(&window->box, block, 2, window->infinite, stage);
    } else if (block->dimensions == 3) {
        screen_block(&window->box, block, 3, window->infinite, stage);
    } else {
        screen_block(&window->box, block, 4, window->infinite, stage);
    }
}

SC_NO_INLINE void clip_through_stage(const sc_window *window, const sc_block *block,
                                     sc_stage *stage) {
    leftovers left;
    left.count = 0;
    left.misses = false;
    screen_with_attributes(window, block, stage);
    if (!has_extras(window, block)) {
        cut_stage(window, block, true, false, stage, &left);
    } else if (window->infinite || !cut_few_ends(window, block, stage, &left)) {
        cut_stage(window, block, window->infinite, true, stage, &left);
    }
    SC_KERNEL(exact_finish)(window, block, stage, &left);
}

/* With nothing to give but ends, the block is a stream. */
static void stream_block(const sc_window *window, const sc_block *block, sc_stage *stage) {
    sc_plain_columns destination = {0}, ahead = {0};
    sc_stream stream = {.destination = &destination,
                        .ahead = &ahead,
                        .count = block->count,
                        .rows = stage->column[SC_ROW],
                        .inside = block->inside};
    for (size_t column = SC_X0; column <= SC_Y1; column++) {
        stream.from.at[column] = (real *)block->column[column];
        stream.to.at[column] = stage->column[column];
        // NOLINTBEGIN(performance-no-int-to-ptr): only prefetched
        destination.at[column] = (real *)block->destination[column];
        ahead.at[column] = (real *)(block->ahead[column] + block->pitch);
        // NOLINTEND(performance-no-int-to-ptr)
    }
    SC_KERNEL(exact_stream)(&window->box, &stream);
    stage->count = stream.kept;
    stage->invalid = stream.invalid;
}

void SC_KERNEL(exact_rect)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    if (has_extras(window, block) || window->infinite) {
        clip_through_stage(window, block, stage);
    } else {
        stream_block(window, block, stage);
    }
}
