/* Clips the rows of a block to a rectangle. Only the ends that lie outside are listed and cut. */
#include "kernels/exact/rect_edges.h"
#include "split.h"

/* Of so many points, those on the line through some edge. */
static sc_row_set level_with_edges(const vbox *box, const real *points, size_t dimensions,
                                   size_t count) {
    sc_row_set set = {0};
    for (size_t first = 0; first < count; first += LANES) {
        vreal p[2];
        load_points(points, dimensions, first, p);
        const vmask level = m_or(m_or(v_eq(p[0], box->low[0]), v_eq(p[0], box->high[0])),
                                 m_or(v_eq(p[1], box->low[1]), v_eq(p[1], box->high[1])));
        set.word[first / 64] |= (uint64_t)m_bits(level) << first % 64;
    }
    return set;
}

static sc_row_set rows_that_end_on_edges(const vbox *box, const sc_split *split,
                                         const screened_block *screened) {
    const bool chained = split->ends == 1;
    sc_row_set rows =
        level_with_edges(box, split->points, split->dimensions, split->count + chained);
    const sc_row_set ends = chained ? following_points(&rows)
                                    : level_with_edges(box, sc_split_point(split, split->ends),
                                                       split->dimensions, split->count);
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        rows.word[i] = split->live.word[i] & ((rows.word[i] & screened->start_inside.word[i]) |
                                              (ends.word[i] & screened->end_inside.word[i]));
    }
    return rows;
}

/* Cuts each listed row on the way from its point among `outside` to the one among `other`. */
SC_INLINE void cut_ends(const vbox *given_box, size_t dimensions, const real *outside,
                        const real *other, const row_list *list, real *cuts, sc_row_set *doubtful) {
    const vbox box = *given_box;
    const size_t count = list->count;
    for (size_t first = 0; first < count; first += TILE_LANES) {
        const size_t vectors = vectors_in_tile(first, count);
        vedge edges[TILE_VECTORS];
        vcut tile[TILE_VECTORS];
        for (size_t i = 0; i < vectors; i++) {
            const uint32_t *rows = list->row + first + i * LANES;
            vreal p[2], q[2];
            v_load_listed_pairs(outside, dimensions, rows, p);
            v_load_listed_pairs(other, dimensions, rows, q);
            edges[i] = guess_edge_between(&box, p, q);
        }
        for (size_t i = 0; i < vectors; i++) {
            tile[i] = reach_edge(&edges[i]);
        }
        for (size_t i = 0; i < vectors; i++) {
            const uint32_t *rows = list->row + first + i * LANES;
            vreal point[2];
            vcut cut = round_on_edge(&edges[i], tile[i], point);
            v_store_listed_pairs(cuts, dimensions, rows, point);
            cut_attributes(&cut, outside, other, rows, 2, dimensions, cuts, rows);
            mark_lanes(doubtful, rows, m_bits(m_and(cut.sound, edges[i].made)) ^ ALL_LANES);
        }
    }
}

bool SC_KERNEL(clip_rows_to_rect)(sc_split *split, convex_rows *rows) {
    const vbox wide = splat_box(&split->window->box);
    const size_t dimensions = split->dimensions;
    screened_block screened;
    SC_KERNEL(screen_split)(split, &screened);
    rows->doubtful =
        split->window->open ? rows_that_end_on_edges(&wide, split, &screened) : (sc_row_set){0};
    sc_row_set cut[2], passing;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        cut[0].word[i] = screened.near.word[i] & ~screened.start_inside.word[i];
        cut[1].word[i] = screened.near.word[i] & ~screened.end_inside.word[i];
        passing.word[i] = cut[0].word[i] & cut[1].word[i];
    }
    row_list lists[2];
    for (size_t is_exit = 0; is_exit < 2; is_exit++) {
        SC_KERNEL(list_rows)(&cut[is_exit], split->count, &lists[is_exit]);
        const real *outside = sc_split_point(split, is_exit ? split->ends : 0);
        const real *other = sc_split_point(split, is_exit ? 0 : split->ends);
        real *cuts =
            split->points + (is_exit ? first_exit(split) : first_entry(split)) * dimensions;
        if (dimensions == 2) {
            cut_ends(&wide, 2, outside, other, &lists[is_exit], cuts, &rows->doubtful);
        } else {
            cut_ends(&wide, dimensions, outside, other, &lists[is_exit], cuts, &rows->doubtful);
        }
    }
    /* Whatever passes through a rectangle of no area only touches it. */
    const sc_box *box = &split->window->box;
    if (box->low[0] == box->high[0] || box->low[1] == box->high[1]) {
        rows->doubtful = split->live;
    }
    uint64_t doubts = 0;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        doubts |= rows->doubtful.word[i];
        passing.word[i] &= ~rows->doubtful.word[i];
    }
    /* A proved cut is on no corner and no end of its row, so no piece is a single point. */
    if (split->path && !doubts) {
        SC_KERNEL(write_path)(split, &screened.near, &cut[0], lists);
        return false;
    }
    SC_KERNEL(set_outcomes)(split, &screened.start_inside, &screened.end_inside, &passing, rows);
    return true;
}
