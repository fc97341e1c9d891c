/* The exact clip against a rectangle.
 *
 * The edge that an end is cut by is only guessed. Rounding never changes order, so a rounded cut
 * strictly between that edge's corners proves the guess, and proves the segment visible. */
#include "exact.h"
#include "screen.h"
#include "segments/settle.h"

/* From a segment's start to its end. */
typedef struct vstep {
    twofold x, y;
} vstep;

SC_INLINE vstep step_between(const vreal *start, const vreal *end) {
    return (vstep){exact_difference(end[0], start[0]), exact_difference(end[1], start[1])};
}

SC_INLINE twofold choose(vmask choice, twofold yes, twofold no) {
    return (twofold){v_select(choice, yes.high, no.high), v_select(choice, yes.low, no.low)};
}

/* The edge guessed for an end. "Across" is the axis that the edge fixes, and "along" the other. */
typedef struct vedge {
    vmask made, by_x;
    vreal level, low, high;
    vreal across, along;
    twofold across_step, along_step;
} vedge;

SC_INLINE vedge guess_edge(const vbox *box, bool infinite, bool is_end, const vreal *p,
                           const vstep *step) {
    const vreal dx = step->x.high, dy = step->y.high;
    vreal x, y;
    vmask made, by_x;
    if (infinite) {
        const vmask right = v_gt(dx, v_zero()), up = v_gt(dy, v_zero());
        x = is_end ? v_select(right, box->high[0], box->low[0])
                   : v_select(right, box->low[0], box->high[0]);
        y = is_end ? v_select(up, box->high[1], box->low[1])
                   : v_select(up, box->low[1], box->high[1]);
        const vreal x_time = v_select(right, x - p[0], p[0] - x) * v_abs(dy);
        const vreal y_time = v_select(up, y - p[1], p[1] - y) * v_abs(dx);
        by_x = is_end ? v_lt(x_time, y_time) : v_gt(x_time, y_time);
        made = m_all_lanes();
    } else {
        x = v_clamp(p[0], box->low[0], box->high[0]);
        y = v_clamp(p[1], box->low[1], box->high[1]);
        const vmask y_inside = v_eq(y, p[1]);
        by_x = m_or(y_inside, v_gt(v_abs((x - p[0]) * dy), v_abs((y - p[1]) * dx)));
        made = m_not(m_and(v_eq(x, p[0]), y_inside));
    }
    return (vedge){made,
                   by_x,
                   v_select(by_x, x, y),
                   v_select(by_x, box->low[1], box->low[0]),
                   v_select(by_x, box->high[1], box->high[0]),
                   v_select(by_x, p[0], p[1]),
                   v_select(by_x, p[1], p[0]),
                   choose(by_x, step->x, step->y),
                   choose(by_x, step->y, step->x)};
}

SC_INLINE void place_on_edge(const vedge *edge, vreal along, const vreal *p, vreal *point) {
    point[0] = v_select(edge->made, v_select(edge->by_x, edge->level, along), p[0]);
    point[1] = v_select(edge->made, v_select(edge->by_x, along, edge->level), p[1]);
}

/* Moves p, the start or the end, onto the rectangle, and writes it to `point`. */
SC_INLINE vcut cut_end(const vbox *box, bool infinite, bool is_end, const vreal *p,
                       const vstep *step, vreal *point) {
    const vedge edge = guess_edge(box, infinite, is_end, p, step);
    vcut cut =
        cut_from_ratio(exact_difference(edge.level, edge.across), edge.across_step, edge.made);
    vmask proved;
    const vreal along = round_along(&cut, true, edge.along, edge.along_step, &proved);
    cut.sound =
        m_and(m_and(cut.sound, proved), m_and(v_gt(along, edge.low), v_lt(along, edge.high)));
    place_on_edge(&edge, along, p, point);
    if (is_end) {
        cut.t = twofold_negated(cut.t);
    }
    return cut;
}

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

SC_INLINE vreal product_if_exact(vreal a, vreal b, vmask *exact) {
    const vreal product = a * b;
    const vmask whole = m_and(v_eq(product_error(a, b, product), v_zero()),
                              v_ge(v_abs(product), v_splat(SMALLEST_TRUSTED)));
    *exact = m_and(*exact, m_or(whole, m_or(v_eq(a, v_zero()), v_eq(b, v_zero()))));
    return product;
}

/* On a lattice, cuts fall on zero, on ties and on corners, where no interval decides. But there the
 * arithmetic has no error up to the one division, which then rounds once. */
SC_INLINE vmask cut_end_without_error(const vbox *box, const vreal *p, const vstep *step,
                                      vreal *point) {
    const vedge edge = guess_edge(box, false, false, p, step);
    const twofold way = exact_difference(edge.level, edge.across);
    const vreal divisor = edge.across_step.high;
    vmask exact = m_not(v_eq(way.high, v_zero()));
    const twofold numerator = exact_sum(product_if_exact(edge.along, divisor, &exact),
                                        product_if_exact(way.high, edge.along_step.high, &exact));
    const vreal lost =
        (v_abs(way.low) + v_abs(numerator.low)) + (v_abs(step->x.low) + v_abs(step->y.low));
    const vreal along = numerator.high / divisor + 0;
    vmask divides = m_and(v_ge(along, edge.low), v_le(along, edge.high));
    const vmask restores = v_eq(product_if_exact(along, divisor, &divides), numerator.high);
    const vmask on_edge =
        m_or(m_and(v_gt(along, edge.low), v_lt(along, edge.high)), m_and(divides, restores));
    place_on_edge(&edge, along, p, point);
    return m_or(m_not(edge.made), m_and(m_and(exact, v_eq(lost, v_zero())), on_edge));
}

static void cut_lattice_leftovers(const sc_window *window, const sc_block *block, sc_stage *stage,
                                  leftovers *left) {
    const vbox box = splat_box(&window->box);
    const size_t total = left->count;
    real rows[SC_COLUMN_ROWS];
    for (size_t i = 0; i < total; i++) {
        rows[i] = stage->column[SC_ROW][left->slot[i]];
    }
    v_store(rows + total, v_zero());
    left->count = 0;
    for (size_t first = 0; first < total; first += LANES) {
        vreal given[4], clipped[4];
#pragma GCC unroll 4
        for (size_t column = SC_X0; column <= SC_Y1; column++) {
            given[column] = v_gather(block->column[column], v_load(rows + first));
        }
        const vstep step = step_between(given, given + 2);
        const unsigned decided =
            m_bits(m_and(cut_end_without_error(&box, given, &step, clipped),
                         cut_end_without_error(&box, given + 2, &step, clipped + 2)));
        for (size_t lane = 0; lane < LANES && first + lane < total; lane++) {
            const uint16_t slot = left->slot[first + lane];
#pragma GCC unroll 4
            for (size_t column = SC_X0; column <= SC_Y1; column++) {
                stage->column[column][slot] = clipped[column][lane];
            }
            left->slot[left->count] = slot;
            left->count += ~decided >> lane & 1;
        }
    }
}

SC_INLINE vmask box_holds(const vbox *box, const vreal *point) {
    return m_and(m_and(v_ge(point[0], box->low[0]), v_le(point[0], box->high[0])),
                 m_and(v_ge(point[1], box->low[1]), v_le(point[1], box->high[1])));
}

/* Where most ends are inside, lists the others and cuts only those. False if they are too many. */
static bool cut_few_ends(const sc_window *window, const sc_block *block, sc_stage *stage,
                         leftovers *left) {
    enum { MOST = SC_BLOCK_ROWS / 2 };
    const vbox box = splat_box(&window->box);
    const size_t total = stage->count;
    real ends[MOST + 3 * LANES]; /* the slot of a start, or -1 less the slot of an end */
    size_t count = 0;
    vreal slots = v_lane_numbers();
    for (size_t slot = 0; slot < total; slot += LANES, slots += (real)LANES) {
        prefetch_later_blocks(block, 2, slot);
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
        const vstep step = step_between(p, q);
        const vcut cut = cut_end(&box, false, false, p, &step, point);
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
    screen_block(&window->box, block, window->infinite, stage);
    if (has_extras(window, block)) {
        SC_KERNEL(exact_fetch_attributes)(window, block, stage);
        cut_stage(window, block, window->infinite, true, stage, &left);
    } else if (window->infinite) {
        cut_stage(window, block, true, false, stage, &left);
    } else {
        if (stage->count <= LANES || !cut_few_ends(window, block, stage, &left)) {
            cut_stage(window, block, false, false, stage, &left);
        }
        if (left.count > 1) {
            cut_lattice_leftovers(window, block, stage, &left);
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
    const vmask first = v_eq(v_lane_numbers(), v_zero());
    vreal p[2], q[2], point[2];
    for (size_t axis = 0; axis < 2; axis++) {
        p[axis] = v_select(first, segment.start[axis], segment.end[axis]);
        q[axis] = v_select(first, segment.end[axis], segment.start[axis]);
    }
    if (m_bits(box_holds(&box, p)) == ALL_LANES) {
        return true;
    }
    const vstep step = step_between(p, q);
    const vcut cut = cut_end(&box, false, false, p, &step, point);
    if (m_bits(cut_is_decided(&cut)) != ALL_LANES &&
        m_bits(cut_end_without_error(&box, p, &step, point)) != ALL_LANES) {
        return SC_TYPED(sc_settle_single)(bounds, ends);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        ends[axis] = point[axis][0];
        ends[axis + 2] = point[axis][1];
    }
    return true;
}
