/* The exact clip against a rectangle, for infinite lines and where t or attributes are wanted.
 *
 * The edge that an end is cut by is only guessed. Rounding never changes order, so a rounded cut
 * strictly between that edge's corners proves the guess, and proves the segment visible. */
#include "blocks.h"
#include "screen.h"

/* From a segment's start to its end. */
typedef struct vstep {
    twofold x, y;
} vstep;

SC_INLINE vstep step_between(const vreal *start, const vreal *end) {
    return (vstep){exact_difference(end[0], start[0]), exact_difference(end[1], start[1])};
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
    vreal along;
    vcut cut = cut_at_level(edge.level, edge.across, edge.across_step, edge.along, edge.along_step,
                            edge.made, &along);
    cut.sound = m_and(cut.sound, m_and(v_gt(along, edge.low), v_lt(along, edge.high)));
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
