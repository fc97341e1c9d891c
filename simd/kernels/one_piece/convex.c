/* The exact SIMD clip of segments or infinite lines against a convex polygon, one to a lane. A
 * block is a few hundred input segments, one to a row, and the stage is the buffer where their
 * results wait to be written out. In error bounds, u is the unit roundoff of `real`, which is float
 * or double.
 *
 * Seen along the line, it enters by the edge that runs from its left to its right, and leaves by
 * the one that runs back. To find those, a coarse outline of up to 64 edges is scanned, and
 * bisection narrows the two crossed outline edges to edges of the polygon. A line that only grazes
 * the outline needs the search between the extreme vertices of Skala, "O(lg N) Line Clipping
 * Algorithm in E2". The cuts (crossing points) are then computed with error bounds, and a lane that
 * those do not decide goes to exact scalar arithmetic. */
#include "blocks.h"
#include "edge_crossings.h"
#include "screen.h"

typedef struct directed_line {
    vreal x, y, dx, dy;
    vreal error; /* of side_of, for any vertex */
} directed_line;

typedef struct crossed_edges {
    vreal entry, exit; /* the index of each edge's first vertex */
    vmask hit, missed; /* a lane in neither is undecided */
} crossed_edges;

/* Positive on the line's left. */
SC_INLINE vreal side_of(const directed_line *line, vreal x, vreal y) {
    return v_mul_add(line->dx, y - line->y, -(line->dy * (x - line->x)));
}

/* Each term of side_of is rounded four times; 5u leaves room for the bound's own roundings. */
SC_INLINE directed_line line_through(const vsegment *segment, const vbox *box) {
    const vreal x = segment->start[0], y = segment->start[1];
    const vreal dx = segment->end[0] - x, dy = segment->end[1] - y;
    const vreal x_reach = v_max(box->high[0] - x, x - box->low[0]);
    const vreal y_reach = v_max(box->high[1] - y, y - box->low[1]);
    const vreal size = v_abs(dx) * y_reach + v_abs(dy) * x_reach;
    return (directed_line){x, y, dx, dy, size * (5 * REAL_ROUNDOFF) + REAL_MIN};
}

SC_INLINE vreal side_of_vertex(const sc_convex *polygon, const directed_line *line, vreal index) {
    return side_of(line, v_gather(polygon->x, index), v_gather(polygon->y, index));
}

/* Vertices from `low` to `high`, between which the side changes from `low_side` to `high_side`. */
typedef struct chain {
    vreal low, high, low_side, high_side;
} chain;

SC_INLINE void halve_chain(const sc_convex *polygon, const directed_line *line, bool rising,
                           chain *c) {
    const vreal middle = v_floor((c->low + c->high) * (real)0.5);
    const vreal side = side_of_vertex(polygon, line, middle);
    const vmask early = rising ? v_lt(side, v_zero()) : v_gt(side, v_zero());
    c->low = v_select(early, middle, c->low);
    c->low_side = v_select(early, side, c->low_side);
    c->high = v_select(early, c->high, middle);
    c->high_side = v_select(early, c->high_side, side);
}

/* Narrows both chains to one edge, and returns the lanes where the line surely crosses the two. */
SC_INLINE vmask halve_chains(const sc_convex *polygon, const directed_line *line, size_t length,
                             chain *entry, chain *exit) {
    for (; length > 1; length -= length / 2) {
        halve_chain(polygon, line, true, exit);
        halve_chain(polygon, line, false, entry);
    }
    return m_and(m_and(v_gt(entry->low_side, line->error), v_gt(-entry->high_side, line->error)),
                 m_and(v_gt(exit->high_side, line->error), v_gt(-exit->low_side, line->error)));
}

/* The outline's vertices on the other side of the line from vertex 0 are consecutive, so the last
 * of them and their number give both crossed edges.
 *
 * Each side value is that of vertex 0 plus two products, which are together at most `share`. The
 * factors, the products and the first sum add an error of 4u of `share` and u of vertex 0's value,
 * and the last sum u of its own result. */
SC_INLINE crossed_edges walk_outline(const sc_convex *polygon, const vbox *box,
                                     const directed_line *line) {
    const size_t count = polygon->count, stride = polygon->stride;
    const vreal first_side =
        side_of(line, v_splat(*(const real *)polygon->x), v_splat(*(const real *)polygon->y));
    const vmask starts_left = v_gt(first_side, v_zero());
    const vreal base = v_abs(first_side), dx = v_select(starts_left, line->dx, -line->dx),
                dy = v_select(starts_left, -line->dy, line->dy);
    const real *offset = (const real *)polygon->outline + 2;
    const vreal step = v_splat((real)(int)stride);
    vreal nearest = base, vertex = step, run_end = v_zero(), run_length = v_zero();
    for (size_t next = stride; next < count; next += stride, offset += 2, vertex += step) {
        const vreal side =
            v_mul_add(dx, v_splat(offset[1]), v_mul_add(dy, v_splat(offset[0]), base));
        const vmask across = v_lt(side, v_zero());
        run_end = v_select(across, vertex, run_end);
        run_length = v_select(across, run_length + step, run_length);
        nearest = v_min(nearest, v_abs(side));
    }
    const vreal entry = v_select(starts_left, run_end - run_length, run_end);
    const vreal exit = v_select(starts_left, run_end, run_end - run_length);
    const vreal share =
        v_abs(dx) * (box->high[1] - box->low[1]) + v_abs(dy) * (box->high[0] - box->low[0]);
    const vreal error = (4 * share + 2 * base) * ((real)1.125 * REAL_ROUNDOFF) + line->error;
    const vmask sure = v_gt(nearest, error), passes = v_eq(entry, exit);
    if (stride == 1) {
        return (crossed_edges){entry, exit, m_and_not(sure, passes), m_and(sure, passes)};
    }
    const vreal last = v_splat((real)(int)count), length = v_splat((real)(int)stride);
    chain in = {entry, v_min(entry + length, last), nearest, -nearest};
    chain out = {exit, v_min(exit + length, last), -nearest, nearest};
    const vmask hit =
        m_and(m_and_not(sure, passes), halve_chains(polygon, line, stride, &in, &out));
    const vreal reach = (v_abs(line->dx) + v_abs(line->dy)) * (real)polygon->bulge;
    return (crossed_edges){in.low, out.low, hit, m_and(passes, v_gt(nearest, reach + error))};
}

SC_INLINE crossed_edges search_edges(const sc_convex *polygon, const vbox *box,
                                     const directed_line *line) {
    /* Bisects the edges by their pseudo-angle (`heading`). The vertex after the last edge whose
     * angle is below the line's is the farthest to its right. The reversed line gives the farthest
     * to its left. */
    const vreal size = v_abs(line->dx) + v_abs(line->dy), rise = line->dy / size;
    const vreal ahead = v_select(v_lt(line->dx, v_zero()), 3 - rise, 1 + rise);
    const vreal back = v_select(v_gt(line->dx, v_zero()), 3 + rise, 1 - rise);
    vreal right = v_zero(), left = v_zero();
    for (size_t length = polygon->count + 1; length > 1; length -= length / 2) {
        const size_t half = length / 2;
        const real *probe = (const real *)polygon->heading + half - 1;
        right = v_select(v_lt(v_gather(probe, right), ahead), right + (real)(int)half, right);
        left = v_select(v_lt(v_gather(probe, left), back), left + (real)(int)half, left);
    }
    const vreal least = side_of_vertex(polygon, line, right),
                most = side_of_vertex(polygon, line, left);

    const real count = (real)(int)polygon->count;
    chain exit = {right, v_select(v_gt(left, right), left, left + count), least, most};
    chain entry = {left, v_select(v_gt(right, left), right, right + count), most, least};
    const vmask hit = halve_chains(polygon, line, polygon->count, &entry, &exit);

    /* Two headings are off by 16u together, or 32u in angle. Edges within that angle of the line
     * may lie between the vertex found and the true extreme. */
    const vreal extent = (box->high[0] - box->low[0]) + (box->high[1] - box->low[1]);
    const vreal margin = (size * extent) * (40 * REAL_ROUNDOFF) + line->error;
    return (crossed_edges){entry.low, exit.low, hit,
                           m_or(v_gt(least, margin), v_gt(-most, margin))};
}

/* The x and y of each edge's start, and then of its end. */
SC_INLINE void load_edges(const sc_convex *polygon, vreal edge, vreal *corners) {
    uint32_t numbers[LANES];
    v_store_integers((int32_t *)numbers, edge);
    v_load_listed_quads(polygon->points, 2, numbers, corners);
}

/* Finds the cut where a line from p along `step` enters by the edge, and marks it as made if p is
 * outside that edge. Sets `short_of` in the lanes where the segment's other end is surely outside
 * too, which is a miss. Clears `decided` unless p is surely inside or the segment surely
 * crosses. */
SC_INLINE vcut cut_end(const sc_window *window, vreal edge, const vreal *p, const double_word *step,
                       vreal *point, vmask *short_of, vmask *decided) {
    vreal corners[4];
    load_edges(&window->convex, edge, corners);
    const vreal *u = corners, *v = corners + 2;
    const edge_ratio ratio = ratio_to_edge(u, v, p, step);
    const vmask inside = v_gt(ratio.side.high, 2 * ratio.side_error);
    vcut cut = cut_from_edge_ratio(&ratio, window->infinite ? m_all_lanes() : m_not(inside));
    cut.sound = m_and(cut.sound, v_lt(ratio.fall.high, v_zero()));
    if (!window->infinite) {
        const vreal doubt = v_mul_add(cut.t.high, v_splat(8 * REAL_ROUNDOFF), cut.error);
        const vmask outside = m_and(cut.sound, v_gt(-ratio.side.high, 2 * ratio.side_error));
        *short_of = m_or(*short_of, m_and(outside, v_gt(cut.t.high - doubt, v_splat(1))));
        *decided =
            m_and(*decided, m_or(inside, m_and(outside, v_lt(cut.t.high + doubt, v_splat(1)))));
    }
    round_onto_edge(&cut, u, v, p, step, point);
    return cut;
}

/* The stage columns that carry the edges from the search to the cuts; -1 is undecided. */
enum { ENTRY_EDGE = SC_T0, EXIT_EDGE = SC_T1 };

/* Keeps the rows whose line may meet the polygon, with the edges it crosses. */
SC_NO_INLINE void find_edges(const sc_window *window, sc_stage *stage) {
    const vbox box = splat_box(&window->box);
    const sc_convex polygon = window->convex;
    const size_t total = stage->count;
    size_t count = 0;
    for (size_t slot = 0; slot < total; slot += LANES) {
        const vsegment segment = load_from_stage(stage, slot, 2);
        const directed_line line = line_through(&segment, &box);
        crossed_edges edges = walk_outline(&polygon, &box, &line);
        const vmask unsure = m_not(m_or(edges.hit, edges.missed));
        if (polygon.stride > 1 && m_any(unsure)) {
            edges = search_edges(&polygon, &box, &line);
        }
        const vmask keep = m_and_not(lanes_within(slot, total), edges.missed);
        const vpacking packing = m_packing(keep);
        v_store(stage->column[ENTRY_EDGE] + count,
                v_pack(packing, v_select(edges.hit, edges.entry, v_splat(-1))));
        v_store(stage->column[EXIT_EDGE] + count, v_pack(packing, edges.exit));
        count =
            pack_into_stage(stage, count, &segment, 2, v_load(stage->column[SC_ROW] + slot), keep);
    }
    stage->count = count;
}

SC_INLINE void mark_misses(sc_stage *stage, size_t slot, vmask missed, leftovers *left) {
    real *rows = stage->column[SC_ROW] + slot;
    v_store(rows, v_select(missed, v_splat(-1), v_load(rows)));
    left->misses |= m_any(missed);
}

/* Cuts one vector by finding each t as a ratio, which also serves for attributes. */
SC_NO_INLINE void cut_by_ratios(const sc_window *window, const sc_block *block, sc_stage *stage,
                                size_t slot, leftovers *left) {
    const vsegment given = load_from_stage(stage, slot, 2);
    const vreal entry_edge = v_load(stage->column[ENTRY_EDGE] + slot);
    const vmask hit = v_ge(entry_edge, v_zero());
    vmask missed = m_no_lanes(), decided = hit;
    const double_word forth[] = {exact_difference(given.end[0], given.start[0]),
                                 exact_difference(given.end[1], given.start[1])};
    const double_word back[] = {double_word_negated(forth[0]), double_word_negated(forth[1])};
    vsegment clipped;
    vcut cuts[2];
    cuts[0] = cut_end(window, v_max(entry_edge, v_zero()), given.start, forth, clipped.start,
                      &missed, &decided);
    cuts[1] = cut_end(window, v_load(stage->column[EXIT_EDGE] + slot), given.end, back, clipped.end,
                      &missed, &decided);
    decided = m_and(decided, store_cuts(block, has_extras(window, block), FROM_END, stage, slot,
                                        &clipped, cuts));
    missed = m_and(missed, hit);
    mark_misses(stage, slot, missed, left);
    leave_undecided(left, stage, slot, m_or(decided, missed));
}

/* Cuts one vector by the faster method of edge_crossings.h, which gives only x and y. False, with
 * the stage unchanged, unless it decides every lane. */
SC_INLINE bool cut_by_crossings(const sc_window *window, sc_stage *stage, size_t slot,
                                leftovers *left) {
    const vsegment given = load_from_stage(stage, slot, 2);
    const double_word step[] = {exact_difference(given.end[0], given.start[0]),
                                exact_difference(given.end[1], given.start[1])};
    vmask sure = v_ge(v_load(stage->column[ENTRY_EDGE] + slot), v_zero());
    vmask missed = m_no_lanes(), unproved = m_no_lanes();
    vreal points[2][2];
#pragma GCC unroll 1
    for (size_t end = 0; end < 2; end++) {
        vreal corners[4], point[2];
        load_edges(&window->convex, v_max(v_load(stage->column[ENTRY_EDGE + end] + slot), v_zero()),
                   corners);
        const edge_meeting meeting = meet_edge(corners, corners + 2, given.start, step);
        vmask made = m_all_lanes();
        if (!window->infinite) {
            vmask outside[2];
            sure = m_and(sure, find_ends_on_right(&meeting, outside));
            missed = m_or(missed, m_and(outside[0], outside[1]));
            made = end ? outside[1] : outside[0];
        }
        unproved = m_or(unproved, m_and_not(made, cross_edge(&meeting, point)));
#pragma GCC unroll 2
        for (size_t axis = 0; axis < 2; axis++) {
            const vreal own = v_load(stage->column[sc_column_of(axis, end)] + slot);
            points[end][axis] = v_select(made, point[axis], own);
        }
    }
    if (m_bits(m_and_not(sure, m_and_not(unproved, missed))) != ALL_LANES) {
        return false;
    }
#pragma GCC unroll 4
    for (size_t column = SC_X0; column <= SC_Y1; column++) {
        v_store(stage->column[column] + slot, points[column / 2][column % 2]);
    }
    mark_misses(stage, slot, missed, left);
    return true;
}

void SC_KERNEL(exact_convex)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    leftovers left;
    left.count = 0;
    left.misses = false;
    SC_KERNEL(screen_block)(window, block, 2, false, stage);
    find_edges(window, stage);
    SC_KERNEL(exact_fetch_attributes)(window, block, stage);
    pad_stage(stage, SC_X0, 4);
    pad_stage(stage, ENTRY_EDGE, 2);
    const bool extras = has_extras(window, block);
    for (size_t slot = 0, count = stage->count; slot < count; slot += LANES) {
        prefetch_later_blocks(block, 2, slot);
        if (extras || !cut_by_crossings(window, stage, slot, &left)) {
            cut_by_ratios(window, block, stage, slot, &left);
        }
    }
    SC_KERNEL(exact_finish)(window, block, stage, &left);
}
