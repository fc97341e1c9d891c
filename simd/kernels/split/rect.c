/* Clips the rows of a block to a rectangle. Only the ends that lie outside are listed and cut. */
#include "kernels/exact/rect_edges.h"
#include "split.h"

/* The points strictly inside the rectangle, and those inside or on it. NaN is in neither. */
typedef struct point_sets {
    sc_row_set strictly, closed;
} point_sets;

SC_INLINE point_sets locate_points(const vbox *box, const real *points, size_t dimensions,
                                   size_t count) {
    point_sets sets = {0};
    for (size_t first = 0; first < count; first += 16) {
        uint64_t strictly = 0, closed = 0;
#pragma GCC unroll 8
        for (size_t lane = 0; lane < 16; lane += LANES) {
            vreal p[2];
            if (dimensions == 2) {
                v_load_pairs(points + 2 * (first + lane), p);
            } else {
                v_load_listed_pairs(points + dimensions * (first + lane), dimensions, rows_in_order,
                                    p);
            }
            const vreal x = v_min(p[0] - box->low[0], box->high[0] - p[0]);
            const vreal y = v_min(p[1] - box->low[1], box->high[1] - p[1]);
            strictly |= m_bits(m_and(v_gt(x, v_zero()), v_gt(y, v_zero()))) << lane;
            closed |= m_bits(m_and(v_ge(x, v_zero()), v_ge(y, v_zero()))) << lane;
        }
        sets.strictly.word[first / 64] |= strictly << first % 64;
        sets.closed.word[first / 64] |= closed << first % 64;
    }
    return sets;
}

SC_INLINE sc_row_set following_points(const sc_row_set *set) {
    sc_row_set next;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        next.word[i] = set->word[i] >> 1 | (i + 1 < SC_ROW_WORDS ? set->word[i + 1] << 63 : 0);
    }
    return next;
}

/* Cuts each listed row on the way from its point among `outside` to the one among `other`. */
SC_INLINE void cut_ends(const vbox *given_box, size_t dimensions, const real *outside,
                        const real *other, const row_list *list, real *cuts, sc_row_set *doubtful) {
    const vbox box = *given_box;
    const size_t count = list->count;
    for (size_t first = 0; first < count; first += LANES) {
        const uint32_t *rows = list->row + first;
        vreal p[2], q[2], point[2];
        v_load_listed_pairs(outside, dimensions, rows, p);
        v_load_listed_pairs(other, dimensions, rows, q);
        const vstep step = step_between(p, q);
        const vedge edge = guess_edge(&box, false, false, p, &step);
        vcut cut = cut_on_edge(&edge, point);
        v_store_listed_pairs(cuts, dimensions, rows, point);
        cut_attributes(&cut, outside, other, rows, 2, dimensions, cuts, rows);
        mark_lanes(doubtful, rows, m_bits(cut.sound) ^ ALL_LANES);
    }
}

SC_INLINE void list_with(const sc_row_set *set, size_t rows, const row_list *more, row_list *list) {
    SC_KERNEL(list_rows)(set, rows, list);
    __builtin_memcpy(list->row + list->count, more->row, more->count * sizeof *more->row);
    list->count += more->count;
    pad_list(list);
}

SC_INLINE void clip_rows(sc_split *split, size_t dimensions, convex_rows *rows) {
    const vbox box = splat_box(&split->window->box);
    const size_t count = split->count;
    const bool chained = split->ends == 1;
    real *const starts = split->points, *const ends = starts + split->ends * dimensions;
    const point_sets start = locate_points(&box, starts, dimensions, count + chained);
    const point_sets end =
        chained ? (point_sets){following_points(&start.strictly), following_points(&start.closed)}
                : locate_points(&box, ends, dimensions, count);

    sc_row_set entering, leaving, outside;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        const uint64_t live = split->live.word[i], a = start.closed.word[i], b = end.closed.word[i];
        const uint64_t on_edge = (a ^ start.strictly.word[i]) | (b ^ end.strictly.word[i]);
        rows->doubtful.word[i] = live & on_edge & (split->window->open ? UINT64_MAX : ~(a & b));
        entering.word[i] = live & ~a & end.strictly.word[i];
        leaving.word[i] = live & start.strictly.word[i] & ~b;
        outside.word[i] = live & ~a & ~b;
    }
    SC_KERNEL(set_outcomes)(split, &start.closed, &end.closed, rows);

    row_list list, passing;
    SC_KERNEL(list_rows)(&outside, count, &list);
    SC_KERNEL(screen_listed)(split, &list, &passing);
    for (size_t i = 0; i < passing.count; i++) {
        rows->outcome[passing.row[i]] = PASSES_THROUGH;
    }
    for (size_t is_exit = 0; is_exit < 2; is_exit++) {
        list_with(is_exit ? &leaving : &entering, count, &passing, &list);
        cut_ends(&box, dimensions, is_exit ? ends : starts, is_exit ? starts : ends, &list,
                 starts + (is_exit ? first_exit(split) : first_entry(split)) * dimensions,
                 &rows->doubtful);
    }
}

void SC_KERNEL(clip_rows_to_rect)(sc_split *split, convex_rows *rows) {
    if (split->dimensions == 2) {
        clip_rows(split, 2, rows);
    } else {
        clip_rows(split, split->dimensions, rows);
    }
    /* Whatever passes through a rectangle of no area only touches it. */
    const sc_box *box = &split->window->box;
    if (box->low[0] == box->high[0] || box->low[1] == box->high[1]) {
        rows->doubtful = split->live;
    }
}
