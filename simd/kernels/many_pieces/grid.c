/* Splits a block of segments by a grid whose cells do not overlap, in SIMD vectors. A row is one
 * segment of the block, a cut is a point where it crosses a boundary, and a stretch is the part
 * between two of its cuts or ends (see geometry/split_block.h). A row is in doubt if vector
 * arithmetic cannot prove its result; exact scalar code then redoes it.
 *
 * The rows are first clipped to the grid's outer rectangle. What is left of a row is called a walk.
 * The cells of its ends say which grid lines it crosses, and it is cut at each. The cuts are never
 * sorted: one that is rounded to strictly within a cell's side is truly there, and that cell says
 * how many cuts come before it. */
#include "grid_lanes.h"
#include "split_block.h"

enum { MOST_WALKS = SC_SPLIT_ROWS + SC_MAX_LANES };

typedef struct walks {
    sc_stretch whole[MOST_WALKS];
    real way[MOST_WALKS][4];   /* the first cell's column and row, and the moves to the last */
    uint64_t cell[MOST_WALKS]; /* the first cell's number */
    int32_t cuts[MOST_WALKS];
    size_t count;
} walks;

/* A walk fills the arrays below this many entries at a time. */
enum { GROUP = 8, MOST_CUTS = SC_SPLIT_ROWS + SC_MAX_LANES + GROUP };
typedef uint32_t number_group __attribute__((vector_size(GROUP * sizeof(uint32_t))));
typedef uint64_t stretch_group __attribute__((vector_size(sizeof(vreal))));

/* Walks [first, past), whose cuts fit the block's spare points, and their stretches. */
typedef struct walk_batch {
    size_t first, past;
    sc_stretch stretch[SC_SPLIT_ROWS + MOST_CUTS];
    uint64_t cell[SC_SPLIT_ROWS + MOST_CUTS];
    /* For each cut: its walk, and its number there, counting the lines of x before those of y. */
    uint32_t walk[MOST_CUTS], number[MOST_CUTS];
    size_t cuts;
} walk_batch;

SC_INLINE size_t first_spare(const sc_split *split) { return 4 * split->pitch; }

/* Finds the cells of each walk's ends, and from them its number of cuts. If an end's cell is
 * uncertain, or there is no room for the cuts, the walk gets none and its row is in doubt. */
SC_INLINE void locate_walks(const sc_split *split, size_t dimensions, const axis_lanes *axes,
                            walks *w, sc_row_set *doubtful) {
    const size_t count = w->count;
    for (size_t lane = 0; count && lane < LANES; lane++) {
        w->whole[count + lane] = w->whole[0];
    }
    for (size_t first = 0; first < count; first += LANES) {
        const vsegment s = load_stretches(split->points, dimensions, w->whole + first);
        vmask sure = m_all_lanes();
        vreal from[2], moves[2];
#pragma GCC unroll 2
        for (size_t axis = 0; axis < 2; axis++) {
            from[axis] = cell_along(&axes[axis], s.start[axis], &sure);
            moves[axis] = cell_along(&axes[axis], s.end[axis], &sure) - from[axis];
        }
        const vreal cuts = v_abs(moves[0]) + v_abs(moves[1]);
        sure = m_and(sure, v_le(cuts, v_splat((real)(int)split->pitch)));
        v_store_listed_quads(w->way[first], 4, rows_in_order,
                             (const vreal[]){from[0], from[1], moves[0], moves[1]});
        number_cells(axes, from[0], from[1], w->cell + first);
        v_store_integers(w->cuts + first, v_select(sure, cuts, v_zero()));
        for (unsigned lanes = m_bits(sure) ^ ALL_LANES; __builtin_expect(lanes != 0, false);
             lanes &= lanes - 1) {
            sc_row_set_add(doubtful, w->whole[first + (size_t)__builtin_ctz(lanes)].row);
        }
    }
}

/* Writes the stretches of a walk from its cut `first` to the one before `past`, and numbers the
 * cuts. */
SC_INLINE void fill_walk(uint64_t word, uint32_t walk, size_t first, size_t past,
                         sc_stretch *stretches, walk_batch *t) {
    enum { WIDTH = sizeof(stretch_group) / sizeof(uint64_t) };
    const uint64_t step = stretch_word(1, 1, 0, 0);
    const uint64_t steps[GROUP] = {0,        step,     2 * step, 3 * step,
                                   4 * step, 5 * step, 6 * step, 7 * step};
    const number_group same_walk = (number_group){0} + walk;
    number_group numbers = {1, 2, 3, 4, 5, 6, 7, 8};
    for (size_t k = first + 1; k < past;
         k += GROUP, numbers += GROUP, word += GROUP * step, stretches += GROUP) {
        __builtin_memcpy(t->walk + k, &same_walk, sizeof same_walk);
        __builtin_memcpy(t->number + k, &numbers, sizeof numbers);
#pragma GCC unroll 4
        for (size_t i = 0; i < GROUP; i += WIDTH) {
            stretch_group group;
            __builtin_memcpy(&group, steps + i, sizeof group);
            group += word;
            __builtin_memcpy(stretches + i, &group, sizeof group);
        }
    }
}

/* Takes as many walks as fit, and writes their stretches. The cuts will be stored in the order of
 * their walks, and in order along each, so the stretches' point indices are known before any cut is
 * computed. Only their cells must wait. To save a branch, an entry for a walk's first cut is
 * written even if it has none. */
SC_NO_INLINE void lay_out(const sc_split *split, const walks *w, walk_batch *t) {
    const size_t spare = first_spare(split), room = split->pitch, count = w->count;
    size_t done = 0, i = t->first;
    for (size_t slot = 0; i < count; i++, slot++) {
        const size_t cuts = (uint32_t)w->cuts[i], point = spare + done;
        if (done + cuts > room) {
            break;
        }
        t->walk[done] = (uint32_t)i;
        t->number[done] = 0;
        t->cell[slot] = w->cell[i];
        uint64_t whole;
        __builtin_memcpy(&whole, &w->whole[i], sizeof whole);
        if (cuts > 1) {
            fill_walk(stretch_word(point, point + 1, w->whole[i].row, CUT_START | CUT_END),
                      (uint32_t)i, done, done + cuts, t->stretch + slot + 1, t);
        }
        /* The last stretch, then the first, which is the whole walk if that has no cut. */
        const uint64_t to_cut =
            (whole & ~stretch_word(0, UINT16_MAX, 0, 0)) | stretch_word(0, point, 0, CUT_END);
        const uint64_t from_cut = (whole & ~stretch_word(UINT16_MAX, 0, 0, 0)) + (point + cuts - 1);
        const uint64_t is_cut = 0 - (uint64_t)(cuts > 0);
        store_stretch(t->stretch + slot + cuts, from_cut | stretch_word(0, 0, 0, CUT_START));
        store_stretch(t->stretch + slot, whole ^ ((whole ^ to_cut) & is_cut));
        slot += cuts;
        done += cuts;
    }
    for (size_t lane = 0; done && lane < LANES; lane++) {
        t->walk[done + lane] = t->walk[done - 1];
        t->number[done + lane] = t->number[done - 1];
    }
    t->past = i;
    t->cuts = done;
}

/* A vector of cuts. "Across" is the axis on which a cut's grid line is constant, which is x where
 * `by_x` is set, and "along" is the other. */
typedef struct crossing_lanes {
    vreal level, entered; /* the line, and the cell beyond it */
    vreal from, moves; /* on the other axis: the walk's first cell, and how many lines it crosses */
    vreal slot;        /* where the point goes, if no line of the other axis comes before it */
    vreal along, found;
    double_word along_step;
    vcut cut;
    vmask by_x;
} crossing_lanes;

SC_INLINE void find_lines(const axis_lanes *axes, const walks *w, const walk_batch *t, size_t first,
                          crossing_lanes *c) {
    vreal way[4];
    v_load_listed_quads(w->way[0], 4, t->walk + first, way);
    const vreal *from = way, *moves = way + 2;
    const vreal number = v_load_integers((const int32_t *)t->number + first);
    const vmask by_x = v_lt(number, v_abs(moves[0]));
    const vreal skipped = v_select(by_x, v_zero(), v_abs(moves[0])), before = number - skipped;
    const vmask rises = v_gt(v_select(by_x, moves[0], moves[1]), v_zero());
    const vreal line = v_select(by_x, from[0], from[1]) + v_select(rises, before + 1, -before);
    c->by_x = by_x;
    c->entered = v_select(rises, line, line - 1);
    c->level = v_select(by_x, line_numbered(&axes[0], v_where(by_x, line)),
                        line_numbered(&axes[1], v_select(by_x, v_zero(), line)));
    c->from = v_select(by_x, from[1], from[0]);
    c->moves = v_abs(v_select(by_x, moves[1], moves[0]));
    c->slot =
        v_min(v_lane_numbers() + (real)(int)first, v_splat((real)(int)(t->cuts - 1))) - skipped;
}

SC_INLINE lane_rows rows_of_cuts(const walks *w, const walk_batch *t, size_t first) {
    lane_rows rows;
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        rows.at[lane] = w->whole[t->walk[first + lane]].row;
    }
    return rows;
}

SC_INLINE void reach_lines(const sc_split *split, size_t dimensions, lane_rows rows,
                           crossing_lanes *c) {
    const vsegment s = load_listed_rows(split, dimensions, rows);
    const vreal across = v_select(c->by_x, s.start[0], s.start[1]);
    c->along = v_select(c->by_x, s.start[1], s.start[0]);
    c->along_step = exact_difference(v_select(c->by_x, s.end[1], s.end[0]), c->along);
    c->cut = cut_from_ratio(exact_difference(c->level, across),
                            exact_difference(v_select(c->by_x, s.end[0], s.end[1]), across),
                            m_all_lanes());
}

SC_INLINE void round_on_lines(crossing_lanes *c) {
    vmask proved;
    c->found = round_along(&c->cut, true, c->along, c->along_step, &proved);
    c->cut.sound = m_and(c->cut.sound, proved);
}

/* Writes the points and the cells that they lead into, and returns the lanes that are proved. */
SC_INLINE vmask place_cuts(sc_split *split, size_t dimensions, const axis_lanes *axes,
                           crossing_lanes *c, const walks *w, size_t first, walk_batch *t) {
    const vmask by_x = c->by_x;
    vmask sure[] = {m_all_lanes(), m_all_lanes()};
    const vreal cell = v_select(by_x, cell_along(&axes[1], c->found, &sure[1]),
                                cell_along(&axes[0], c->found, &sure[0]));
    /* Whatever a doubtful cut comes to, it must stay among the points of its own walk. */
    uint32_t slots[LANES];
    uint64_t cells[LANES];
    v_store_integers((int32_t *)slots, c->slot + v_min(v_abs(cell - c->from), c->moves));
    number_cells(axes, v_select(by_x, c->entered, cell), v_select(by_x, cell, c->entered), cells);
    real *const points = split->points + first_spare(split) * dimensions;
    v_store_listed_pairs(
        points, dimensions, slots,
        (const vreal[]){v_select(by_x, c->level, c->found), v_select(by_x, c->found, c->level)});
    cut_attributes(&c->cut, split->points, sc_split_point(split, split->ends),
                   rows_of_cuts(w, t, first).at, 2, dimensions, points, slots);
    const uint32_t shift = 1 - (uint32_t)t->first;
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        t->cell[slots[lane] + t->walk[first + lane] + shift] = cells[lane];
    }
    return m_and(c->cut.sound, m_select(by_x, sure[1], sure[0]));
}

SC_INLINE void cut_at_lines(sc_split *split, size_t dimensions, const axis_lanes *axes,
                            const walks *w, walk_batch *t, sc_row_set *doubtful) {
    for (size_t first = 0; first < t->cuts; first += TILE_LANES) {
        const size_t vectors = vectors_in_tile(first, t->cuts);
        crossing_lanes tile[TILE_VECTORS];
        for (size_t i = 0; i < vectors; i++) {
            find_lines(axes, w, t, first + i * LANES, &tile[i]);
        }
        for (size_t i = 0; i < vectors; i++) {
            reach_lines(split, dimensions, rows_of_cuts(w, t, first + i * LANES), &tile[i]);
            round_on_lines(&tile[i]);
        }
        for (size_t i = 0; i < vectors; i++) {
            const size_t cut = first + i * LANES;
            const vmask proved = place_cuts(split, dimensions, axes, &tile[i], w, cut, t);
            for (unsigned lanes = m_bits(proved) ^ ALL_LANES; __builtin_expect(lanes != 0, false);
                 lanes &= lanes - 1) {
                sc_row_set_add(doubtful, w->whole[t->walk[cut + (size_t)__builtin_ctz(lanes)]].row);
            }
        }
    }
}

/* These two are out of line, so that their vectors are off the stack when the driver is called. */
SC_NO_INLINE void locate(const sc_split *split, walks *w, sc_row_set *doubtful) {
    const simdclip_grid *grid = split->window->grid;
    const axis_lanes axes[] = {splat_axis(&grid->axis[0]), splat_axis(&grid->axis[1])};
    if (split->dimensions == 2) {
        locate_walks(split, 2, axes, w, doubtful);
    } else {
        locate_walks(split, split->dimensions, axes, w, doubtful);
    }
}

SC_NO_INLINE void cut(sc_split *split, const walks *w, walk_batch *t, sc_row_set *doubtful) {
    const simdclip_grid *grid = split->window->grid;
    const axis_lanes axes[] = {splat_axis(&grid->axis[0]), splat_axis(&grid->axis[1])};
    if (split->dimensions == 2) {
        cut_at_lines(split, 2, axes, w, t, doubtful);
    } else {
        cut_at_lines(split, split->dimensions, axes, w, t, doubtful);
    }
}

SC_NO_INLINE void split_walks(sc_split *split, convex_rows *rows) {
    walks w;
    w.count = SC_KERNEL(list_stretches)(split, rows, w.whole);
    locate(split, &w, &rows->doubtful);
    walk_batch t;
    t.past = 0;
    do {
        t.first = t.past;
        lay_out(split, &w, &t);
        cut(split, &w, &t, &rows->doubtful);
        const size_t past_row = t.past < w.count ? w.whole[t.past].row : split->count;
        const size_t count = t.cuts + t.past - t.first;
        SC_KERNEL(deliver)(split, t.stretch, t.cell, count, &rows->doubtful, past_row);
    } while (t.past < w.count);
}

void SC_KERNEL(split_by_grid)(sc_split *split) {
    convex_rows rows;
    SC_KERNEL(clip_rows_to_rect)(split, &rows);
    split_walks(split, &rows);
}
