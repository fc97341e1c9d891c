/* Moves an outside end of each segment onto a rectangle, by cutting it at one edge. Each SIMD lane
 * has one segment.
 *
 * The edge is only guessed. Rounding is monotonic, so a correctly rounded cut strictly between the
 * edge's corners proves the guess. If the segment's bounding box meets the rectangle, it also
 * proves the segment visible. Callers redo an unproved lane exactly. */
#ifndef SC_KERNELS_ONE_PIECE_RECT_EDGES_H
#define SC_KERNELS_ONE_PIECE_RECT_EDGES_H

#include "cut_lanes.h"
#include "screen.h"

/* From a segment's start to its end. */
typedef struct vstep {
    double_word x, y;
} vstep;

SC_INLINE vstep step_between(const vreal *start, const vreal *end) {
    return (vstep){exact_difference(end[0], start[0]), exact_difference(end[1], start[1])};
}

/* The edge guessed for an end. "Across" is the axis on which the edge is constant, at `level`: x
 * where `by_x` is set. "Along" is the other axis, on which it runs from `low` to `high`. `made` has
 * the lanes whose end needs a cut. */
typedef struct vedge {
    vmask made, by_x;
    vreal level, low, high;
    vreal across, along;
    double_word across_step, along_step;
} vedge;

/* For the end p. Its cut will be measured from the start. */
SC_INLINE vedge guess_edge(const vbox *box, bool infinite, bool is_end, const vreal *p,
                           const vreal *start, const vstep *step) {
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
                   v_select(by_x, start[0], start[1]),
                   v_select(by_x, start[1], start[0]),
                   choose(by_x, step->x, step->y),
                   choose(by_x, step->y, step->x)};
}

SC_INLINE vcut cut_at_edge(const vedge *edge, vreal *point) {
    vreal along;
    vcut cut = cut_at_level(edge->level, edge->across, edge->across_step, edge->along,
                            edge->along_step, edge->made, &along);
    cut.sound = m_and(cut.sound, m_and(v_gt(along, edge->low), v_lt(along, edge->high)));
    point[0] = v_select(edge->by_x, edge->level, along);
    point[1] = v_select(edge->by_x, along, edge->level);
    return cut;
}

#endif
