/* The exact clip against a rectangle.
 *
 * The edge that an end is cut by is only guessed. Rounding never changes order, so a rounded cut
 * strictly between that edge's corners proves the guess, and proves the segment visible. */
#include "exact.h"
#include "screen.h"
#include "segments/settle.h"

/* Moves the end p towards q, onto the rectangle, and writes it to `point`. */
SC_INLINE vcut cut_end(const vbox *box, bool infinite, const vreal *p, const vreal *q,
                       vreal *point) {
    const vreal dx = q[0] - p[0], dy = q[1] - p[1];
    vreal x, y;
    vmask made, by_x;
    if (infinite) {
        const vmask right = v_gt(dx, v_zero()), up = v_gt(dy, v_zero());
        x = v_select(right, box->low[0], box->high[0]);
        y = v_select(up, box->low[1], box->high[1]);
        const vreal x_way = v_select(right, x - p[0], p[0] - x),
                    y_way = v_select(up, y - p[1], p[1] - y);
        by_x = v_gt(x_way * v_abs(dy), y_way * v_abs(dx));
        made = m_all_lanes();
    } else {
        x = v_clamp(p[0], box->low[0], box->high[0]);
        y = v_clamp(p[1], box->low[1], box->high[1]);
        const vmask y_inside = v_eq(y, p[1]);
        by_x = m_or(y_inside, v_gt(v_abs((x - p[0]) * dy), v_abs((y - p[1]) * dx)));
        made = m_not(m_and(v_eq(x, p[0]), y_inside));
    }
    const vreal level = v_select(by_x, x, y), from = v_select(by_x, p[0], p[1]);
    vcut cut = cut_from_ratio(exact_difference(level, from),
                              exact_difference(v_select(by_x, q[0], q[1]), from), made);
    const vreal along =
        round_at_cut(&cut, true, v_select(by_x, p[1], p[0]), v_select(by_x, q[1], q[0]));
    cut.sound = m_and(cut.sound, m_and(v_gt(along, v_select(by_x, box->low[1], box->low[0])),
                                       v_lt(along, v_select(by_x, box->high[1], box->high[0]))));
    point[0] = v_select(made, v_select(by_x, level, along), p[0]);
    point[1] = v_select(made, v_select(by_x, along, level), p[1]);
    return cut;
}

SC_INLINE void cut_stage(const sc_window *window, const sc_block *block, bool infinite,
                         sc_stage *stage, leftovers *left) {
    const vbox box = splat_box(&window->box);
    const bool extras = has_extras(window, block);
    const size_t count = stage->count;
    pad_stage(stage, SC_X0, 4);
    for (size_t slot = 0; slot < count; slot += LANES) {
        const vsegment given = load_from_stage(stage, slot, 2);
        vsegment clipped;
        const vcut entry = cut_end(&box, infinite, given.start, given.end, clipped.start);
        const vcut exit = cut_end(&box, infinite, given.end, given.start, clipped.end);
        leave_undecided(left, stage, slot,
                        store_cuts(window, block, extras, stage, slot, &clipped, 2, entry, exit));
    }
}

SC_INLINE vmask box_holds(const vbox *box, const vreal *point) {
    return m_and(m_and(v_ge(point[0], box->low[0]), v_le(point[0], box->high[0])),
                 m_and(v_ge(point[1], box->low[1]), v_le(point[1], box->high[1])));
}

/* Where most ends are inside, lists the others and cuts only those. False if they are too many. */
static bool cut_few_ends(const sc_window *window, sc_stage *stage, leftovers *left) {
    enum { MOST = SC_BLOCK_ROWS / 2 };
    const vbox box = splat_box(&window->box);
    const size_t total = stage->count;
    real ends[MOST + 3 * LANES]; /* the slot of a start, or -1 less the slot of an end */
    size_t count = 0;
    vreal slots = v_lane_numbers();
    for (size_t slot = 0; slot < total; slot += LANES, slots += (real)LANES) {
        const vsegment segment = load_from_stage(stage, slot, 2);
        const vmask real_rows = v_lt(slots, v_splat((real)(int)total));
        const vmask starts = m_and_not(real_rows, box_holds(&box, segment.start));
        const vmask finishes = m_and_not(real_rows, box_holds(&box, segment.end));
        v_store(ends + count, v_pack(m_packing(starts), slots));
        count += m_count(starts);
        v_store(ends + count, v_pack(m_packing(finishes), -1 - slots));
        count += m_count(finishes);
        if (count > MOST || 2 * count > slot + 2 * (size_t)LANES) {
            return false;
        }
    }
    if (count == 0) {
        return true;
    }
    v_store(ends + count, v_splat(ends[0]));

    /* Every cut is made before any is stored, since it needs both ends as they were. */
    real *const table = stage->column[0];
    real place[MOST + LANES], cut_x[MOST + LANES], cut_y[MOST + LANES];
    for (size_t i = 0; i < count; i += LANES) {
        const vreal end = v_load(ends + i), far_columns = v_splat(SC_X1 * SC_COLUMN_ROWS);
        const vmask is_start = v_ge(end, v_zero());
        const vreal near = v_select(is_start, end, far_columns - 1 - end);
        const vreal far = v_select(is_start, end + far_columns, -1 - end);
        const vreal p[] = {v_gather(table, near), v_gather(table + SC_COLUMN_ROWS, near)};
        const vreal q[] = {v_gather(table, far), v_gather(table + SC_COLUMN_ROWS, far)};
        vreal point[2];
        const vcut cut = cut_end(&box, false, p, q, point);
        v_store(place + i, v_select(cut.sound, near, v_splat(-1)));
        v_store(cut_x + i, point[0]);
        v_store(cut_y + i, point[1]);
    }
    uint8_t listed[SC_BLOCK_ROWS] = {0};
    for (size_t i = 0; i < count; i++) {
        const int at = (int)place[i];
        if (at >= 0) {
            table[at] = cut_x[i];
            table[at + SC_COLUMN_ROWS] = cut_y[i];
        } else {
            const int slot = (int)(ends[i] < 0 ? -1 - ends[i] : ends[i]);
            left->slot[left->count] = (uint16_t)slot;
            left->count += !listed[slot];
            listed[slot] = true;
        }
    }
    return true;
}

void SC_KERNEL(exact_rect)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    leftovers left;
    left.count = 0;
    left.misses = false;
    if (window->infinite) {
        screen_block(&window->box, block, true, stage);
        SC_KERNEL(exact_fetch_attributes)(window, block, stage);
        cut_stage(window, block, true, stage, &left);
    } else {
        screen_block(&window->box, block, false, stage);
        SC_KERNEL(exact_fetch_attributes)(window, block, stage);
        if (has_extras(window, block) || !cut_few_ends(window, stage, &left)) {
            cut_stage(window, block, false, stage, &left);
        }
    }
    SC_KERNEL(exact_finish)(window, block, stage, &left);
}

/* The first lane cuts the start, and the others the end. */
bool SC_KERNEL(exact_single)(const sc_box *bounds, real *ends) {
    const vbox box = splat_box(bounds);
    vsegment segment;
    for (size_t axis = 0; axis < 2; axis++) {
        segment.start[axis] = v_splat(ends[axis]);
        segment.end[axis] = v_splat(ends[axis + 2]);
    }
    if (m_any(surely_misses(&box, &segment, false))) {
        return false;
    }
    const vmask first = v_eq(v_lane_numbers(), v_zero());
    vreal p[2], q[2], point[2];
    for (size_t axis = 0; axis < 2; axis++) {
        p[axis] = v_select(first, segment.start[axis], segment.end[axis]);
        q[axis] = v_select(first, segment.end[axis], segment.start[axis]);
    }
    if (m_bits(box_holds(&box, p)) == ALL_LANES) {
        return true;
    }
    const vcut cut = cut_end(&box, false, p, q, point);
    if (m_bits(cut_is_decided(&cut)) != ALL_LANES) {
        return SC_TYPED(sc_settle_single)(bounds, ends);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        ends[axis] = point[axis][0];
        ends[axis + 2] = point[axis][1];
    }
    return true;
}
