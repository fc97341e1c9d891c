/* Splits a block by a grid without a buffer.
 *
 * The rows are first clipped to the grid's rim. The cells of what is left of a row say which lines
 * it crosses, and each of those is cut. No order of cuts is ever computed: a cut that is rounded to
 * strictly within a cell's side is truly there, and that cell says how many cuts come before it. */
#include "grid_lanes.h"
#include "split.h"

#include <stdlib.h>

/* The stretches within the rim, and by axis the cells where they start and end. */
typedef struct walks {
    sc_stretch whole[SC_SPLIT_ROWS + SC_MAX_LANES];
    int32_t from[2][SC_SPLIT_ROWS + SC_MAX_LANES], to[2][SC_SPLIT_ROWS + SC_MAX_LANES];
    uint16_t first_stretch[SC_SPLIT_ROWS];
    size_t count;
} walks;

/* Some walks, whose cuts fit the block's spare points, and their stretches. */
typedef struct tiles {
    size_t first, past;
    sc_stretch stretch[2 * SC_SPLIT_ROWS];
    uint64_t cell[2 * SC_SPLIT_ROWS];
    size_t count, next_point;
} tiles;

/* Where those walks cross the lines of one axis. One more may be written than is counted. */
typedef struct crossings {
    uint32_t row[SC_SPLIT_ROWS + 1];
    real level[SC_SPLIT_ROWS + 1];
    uint16_t walk[SC_SPLIT_ROWS + 1];
    int32_t across[SC_SPLIT_ROWS + 1], along[SC_SPLIT_ROWS + SC_MAX_LANES]; /* the cell entered */
    size_t count;
} crossings;

static void locate_walks(const sc_split *split, const axis_lanes *axes, walks *w,
                         sc_row_set *doubtful) {
    for (size_t lane = 0; w->count && lane < LANES; lane++) {
        w->whole[w->count + lane] = w->whole[0];
    }
    for (size_t first = 0; first < w->count; first += LANES) {
        const vsegment s = load_stretches(split->points, split->dimensions, w->whole + first);
        vmask sure = m_all_lanes();
#pragma GCC unroll 2
        for (size_t axis = 0; axis < 2; axis++) {
            v_store_integers(w->from[axis] + first, cell_along(&axes[axis], s.start[axis], &sure));
            v_store_integers(w->to[axis] + first, cell_along(&axes[axis], s.end[axis], &sure));
        }
        for (unsigned lanes = m_bits(sure) ^ ALL_LANES; lanes; lanes &= lanes - 1) {
            sc_row_set_add(doubtful, w->whole[first + (size_t)__builtin_ctz(lanes)].row);
        }
    }
}

/* A doubtful row may have ends that are not finite, so it must cross no line. The same goes for one
 * with more cuts than there is room for, which becomes doubtful. */
static size_t count_cuts(const sc_split *split, walks *w, size_t i, sc_row_set *doubtful) {
    const size_t row = w->whole[i].row;
    const size_t cuts =
        (size_t)abs(w->to[0][i] - w->from[0][i]) + (size_t)abs(w->to[1][i] - w->from[1][i]);
    if (cuts <= split->pitch && !(doubtful->word[row / 64] >> row % 64 & 1)) {
        return cuts;
    }
    sc_row_set_add(doubtful, row);
    w->to[0][i] = w->from[0][i];
    w->to[1][i] = w->from[1][i];
    return 0;
}

/* Takes as many walks as fit, and gives each its stretches, but for where those meet. */
static void lay_out(const sc_split *split, walks *w, tiles *t, sc_row_set *doubtful) {
    enum { CUT_TWICE = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };
    const uint64_t columns = (uint64_t)split->window->grid->axis[0].cells;
    size_t count = 0, room = split->pitch, i = t->first;
    for (; i < w->count; i++) {
        const size_t cuts = count_cuts(split, w, i, doubtful);
        if (cuts > room) {
            break;
        }
        room -= cuts;
        const sc_stretch whole = w->whole[i];
        sc_stretch *stretch = t->stretch + count;
        for (size_t k = 1; k < cuts; k++) {
            stretch[k] = (sc_stretch){0, 0, whole.row, CUT_TWICE};
        }
        const uint16_t is_cut = cuts > 0;
        stretch[0] = stretch[cuts] = whole;
        stretch[0].flags |= is_cut * SIMDCLIP_FLAG_CUT_END;
        stretch[cuts].flags |= is_cut * SIMDCLIP_FLAG_CUT_START;
        t->cell[count] = (uint64_t)w->from[1][i] * columns + (uint64_t)w->from[0][i];
        w->first_stretch[i] = (uint16_t)count;
        count += cuts + 1;
    }
    t->past = i;
    t->count = count;
    t->next_point = 4 * split->pitch;
}

/* A walk's first crossing is written before it is known to exist, which spares short segments a
 * branch that no processor predicts. */
static void list_crossings(const sc_grid_axis *lines, size_t axis, const walks *w, const tiles *t,
                           crossings *c) {
    size_t count = 0;
    for (size_t i = t->first; i < t->past; i++) {
        const int32_t from = w->from[axis][i], to = w->to[axis][i], way = to < from ? -1 : 1;
        const size_t past = count + (size_t)((to - from) * way);
        int32_t cell = from;
        do {
            cell += way;
            c->row[count] = w->whole[i].row;
            c->walk[count] = (uint16_t)i;
            c->across[count] = cell;
        } while (++count < past);
        count = past;
    }
    for (size_t k = 0; k < count; k++) {
        const int32_t cell = c->across[k];
        c->level[k] = (real)sc_grid_low(lines, cell + (cell < w->from[axis][c->walk[k]]));
    }
    c->count = count;
}

static void locate_crossings(const sc_split *split, const axis_lanes *lines, size_t axis,
                             const real *points, crossings *c, sc_row_set *doubtful) {
    for (size_t first = 0; first < c->count; first += LANES) {
        uint32_t spare[LANES];
        vreal p[2];
        if (split->dimensions == 2 && first + LANES <= c->count) {
            v_load_pairs(points + 2 * first, p);
        } else {
            v_load_listed_pairs(points, split->dimensions,
                                lanes_of_list(NULL, first, c->count, spare), p);
        }
        vmask sure = m_all_lanes();
        v_store_integers(c->along + first, cell_along(lines, axis ? p[1] : p[0], &sure));
        mark_lanes(doubtful, c->row + first, ~m_bits(sure) & listed_lanes(first, c->count));
    }
}

/* A cut whose cell is not sure may seem to lie off its walk. Its row is doubtful by now. */
static void place_crossings(const simdclip_grid *grid, size_t axis, const walks *w,
                            const crossings *c, tiles *t) {
    const uint64_t columns = (uint64_t)grid->axis[0].cells;
    const uint64_t across_step = axis ? columns : 1, along_step = axis ? 1 : columns;
    for (size_t k = 0; k < c->count; k++) {
        const size_t i = c->walk[k];
        const int32_t start = w->from[1 - axis][i], before = abs(c->along[k] - start);
        if (before <= abs(w->to[1 - axis][i] - start)) {
            const size_t next =
                w->first_stretch[i] + (size_t)(abs(c->across[k] - w->from[axis][i]) + before);
            t->stretch[next - 1].to = t->stretch[next].from = (uint16_t)(t->next_point + k);
            t->cell[next] =
                (uint64_t)c->across[k] * across_step + (uint64_t)c->along[k] * along_step;
        }
    }
    t->next_point += c->count;
}

SC_NO_INLINE void cut_at_lines(sc_split *split, const axis_lanes *axes, size_t axis, const walks *w,
                               tiles *t, sc_row_set *doubtful) {
    const simdclip_grid *grid = split->window->grid;
    crossings c;
    list_crossings(&grid->axis[axis], axis, w, t, &c);
    const sc_cuts cuts = {.count = c.count,
                          .dimensions = split->dimensions,
                          .starts = split->points,
                          .ends = sc_split_point(split, split->ends),
                          .segment = c.row,
                          .axis = axis,
                          .level = c.level,
                          .points = split->points + t->next_point * split->dimensions};
    SC_KERNEL(exact_cuts)(&cuts);
    locate_crossings(split, &axes[1 - axis], 1 - axis, cuts.points, &c, doubtful);
    place_crossings(grid, axis, w, &c, t);
}

void SC_KERNEL(split_by_grid)(sc_split *split) {
    const simdclip_grid *grid = split->window->grid;
    if (grid->buffered) {
        sc_row_set all = split->live;
        SC_KERNEL(deliver)(split, NULL, NULL, 0, &all, split->count);
        return;
    }
    const axis_lanes axes[] = {splat_axis(&grid->axis[0]), splat_axis(&grid->axis[1])};
    convex_rows rows;
    walks w;
    SC_KERNEL(clip_rows_to_rect)(split, &rows);
    w.count = SC_KERNEL(list_stretches)(split, &rows, w.whole);
    locate_walks(split, axes, &w, &rows.doubtful);
    tiles t;
    t.past = 0;
    do {
        t.first = t.past;
        lay_out(split, &w, &t, &rows.doubtful);
        cut_at_lines(split, axes, 0, &w, &t, &rows.doubtful);
        cut_at_lines(split, axes, 1, &w, &t, &rows.doubtful);
        const size_t past_row = t.past < w.count ? w.whole[t.past].row : split->count;
        SC_KERNEL(deliver)(split, t.stretch, t.cell, t.count, &rows.doubtful, past_row);
    } while (t.past < w.count);
}
