/* Splits a block of segments by a grid with a buffer, whose cells overlap. A row is one segment of
 * the block, a cut is a point where it crosses a boundary, and a stretch is the part between two of
 * its cuts or ends (see geometry/split_block.h).
 *
 * Each row is paired with every cell that it may meet, and the pairs are clipped in SIMD vectors,
 * each lane to its own cell's box. A row is in doubt if vector arithmetic cannot prove its result;
 * exact scalar code then redoes it. */
#include "kernels/one_piece/rect_edges.h"
#include "split_block.h"
#include "window/grid/grid.h"

/* Pairs of a row and a cell. The cuts of pair k are stored as points first_entry + k and first_exit
 * + k. */
typedef struct pairs {
    real box[SC_SPLIT_ROWS + SC_MAX_LANES][4];
    uint64_t cell[SC_SPLIT_ROWS];
    uint16_t row[SC_SPLIT_ROWS + SC_MAX_LANES];
    size_t count;
} pairs;

/* Brackets the cells at a coordinate (a "place") by arithmetic alone, where that is sure to be off
 * by under a cell. A cell too many is harmless, since the clip drops it, and on short segments
 * this is faster than sc_grid_count_below, which reads the cells' bounds to be exact.
 *
 * Measure in cells, with n of them, the origin k from zero and a buffer of b, and let u be the unit
 * roundoff of `real`. A bound is rounded twice, each time by u (n + k + b). A place near the grid
 * takes five more roundings of that size, in doubles. The last term covers subnormal bounds. */
typedef struct cell_finder {
    const sc_grid_axis *axis;
    double scale, reach; /* zero if the cells must be searched for */
} cell_finder;

static cell_finder finder_for(const sc_grid_axis *axis) {
    const double scale = axis->uniform ? 1 / axis->size : 0, buffer = axis->buffer * scale;
    const double extent = (double)axis->cells + fabs(axis->origin) * scale + buffer + 1;
    const double error = 8 * REAL_ROUNDOFF * extent + 2 * REAL_MIN * scale;
    const bool usable =
        scale >= DBL_MIN && error < 0.25 && extent * axis->size < (double)REAL_MAX / 2;
    return (cell_finder){axis, usable ? scale : 0, buffer + error};
}

/* The first or the last cell that may contain a place. For a place off the grid, it is the
 * outermost cell, or the number just beyond that. */
SC_INLINE ptrdiff_t find_cell(const cell_finder *finder, double place, bool is_last) {
    const sc_grid_axis *axis = finder->axis;
    if (finder->scale == 0) {
        return sc_grid_count_below(axis, !is_last, place, is_last) - is_last;
    }
    const double cell =
        (place - axis->origin) * finder->scale + (is_last ? finder->reach : -finder->reach);
    /* Through an integer, whose limits compile to no branch. */
    const double most = 4.0 * SIMDCLIP_MAX_AXIS_CELLS;
    const ptrdiff_t whole = (ptrdiff_t)(cell < most ? cell > -most ? cell : -most : most);
    const ptrdiff_t positive = whole > 0 ? whole : 0;
    return positive < axis->cells - 1 ? positive : axis->cells - 1;
}

/* Narrows the x range of `box`, the bounds of the segment from a to b, to the part in one row of
 * grid cells. The segment's x at the bottom or top of that row is off by at most seven roundings of
 * doubles, each relative to no more than |a[0]| + |b[0]|. */
SC_INLINE void narrow_to_row(const simdclip_grid *grid, const real *a, const real *b, ptrdiff_t row,
                             sc_box *box) {
    const double dx = (double)b[0] - a[0], dy = (double)b[1] - a[1];
    const double margin = (fabs((double)a[0]) + fabs((double)b[0])) * 0x1p-49 + DBL_MIN;
    const double low = sc_grid_low(&grid->axis[1], row), high = sc_grid_high(&grid->axis[1], row);
    const double one = a[0] + ((low > box->low[1] ? low : box->low[1]) - a[1]) / dy * dx;
    const double other = a[0] + ((high < box->high[1] ? high : box->high[1]) - a[1]) / dy * dx;
    if (low <= box->high[1] && high >= box->low[1] && isfinite(dy) && isfinite(one - other)) {
        box->low[0] = (one < other ? one : other) - margin;
        box->high[0] = (one < other ? other : one) + margin;
    }
}

/* Pairs the segment with each cell that it may meet. False, with nothing added, if those do not all
 * fit. */
SC_INLINE bool add_pairs(const sc_split *split, const cell_finder *finders, size_t row, pairs *p) {
    const simdclip_grid *grid = split->window->grid;
    const sc_grid_axis *x = &grid->axis[0], *y = &grid->axis[1];
    const real *a = sc_split_point(split, row), *b = sc_split_point(split, split->ends + row);
    const sc_box whole = sc_box_around((const double[]){a[0], a[1]}, (const double[]){b[0], b[1]});
    sc_cell_range cells = {
        {find_cell(&finders[0], whole.low[0], false), find_cell(&finders[1], whole.low[1], false)},
        {find_cell(&finders[0], whole.high[0], true), find_cell(&finders[1], whole.high[1], true)}};
    const bool is_wide = cells.last[0] - cells.first[0] > 1 && cells.last[1] - cells.first[1] > 1;
    size_t count = p->count;
    for (ptrdiff_t j = cells.first[1]; j <= cells.last[1]; j++) {
        if (is_wide) {
            sc_box part = whole;
            narrow_to_row(grid, a, b, j, &part);
            cells.first[0] = find_cell(&finders[0], part.low[0], false);
            cells.last[0] = find_cell(&finders[0], part.high[0], true);
        }
        if (cells.last[0] + 1 - cells.first[0] > (ptrdiff_t)(split->pitch - count)) {
            return false;
        }
        const real low = (real)sc_grid_low(y, j), high = (real)sc_grid_high(y, j);
        for (ptrdiff_t i = cells.first[0]; i <= cells.last[0]; i++, count++) {
            p->box[count][0] = (real)sc_grid_low(x, i);
            p->box[count][1] = low;
            p->box[count][2] = (real)sc_grid_high(x, i);
            p->box[count][3] = high;
            p->cell[count] = sc_grid_cell(grid, i, j);
            p->row[count] = (uint16_t)row;
        }
    }
    p->count = count;
    return true;
}

/* Bit masks of a vector's lanes: those that are kept, have their start or end cut, or are in
 * doubt. */
typedef struct clipped_pairs {
    unsigned kept, cut[2], doubtful;
} clipped_pairs;

SC_INLINE clipped_pairs clip_pairs(sc_split *split, const pairs *p, size_t first) {
    const size_t dimensions = split->dimensions;
    const lane_rows rows = rows_from(p->row + first);
    const vsegment given = load_listed_rows(split, dimensions, rows);
    vreal bounds[4];
    v_load_listed_quads(p->box[first], 4, rows_in_order, bounds);
    const vbox box = box_between(bounds, bounds + 2);
    const vstep step = step_between(given.start, given.end);
    const vmask kept = may_meet(&box, &given, false);
    vmask decided = m_and(v_lt(bounds[0], bounds[2]), v_lt(bounds[1], bounds[3]));
    clipped_pairs found = {.kept = m_bits(kept)};
#pragma GCC unroll 2
    for (size_t end = 0; end < 2; end++) {
        const vreal *own = end ? given.end : given.start, *other = end ? given.start : given.end;
        const vedge edge = guess_edge(&box, false, end, own, given.start, &step);
        real *points =
            split->points + ((end ? first_exit(split) : first_entry(split)) + first) * dimensions;
        vreal point[2];
        vcut cut = cut_at_edge(&edge, point);
        v_store_listed_pairs(points, dimensions, rows_in_order, point);
        cut_attributes(&cut, split->points, sc_split_point(split, split->ends), rows.at, 2,
                       dimensions, points, rows_in_order);
        /* If a cut equals the other end, the segment may only touch the cell. */
        cut.sound =
            m_and(cut.sound, m_or(v_differ(point[0], other[0]), v_differ(point[1], other[1])));
        decided = m_and(decided, cut_is_decided(&cut));
        found.cut[end] = m_bits(cut.made);
    }
    found.doubtful = m_bits(m_and_not(kept, decided));
    return found;
}

/* Lists the kept stretches, leaves their cells in the pairs, and returns their number. */
SC_NO_INLINE size_t list_pair_stretches(sc_split *split, pairs *p, sc_stretch *stretches,
                                        sc_row_set *doubtful) {
    pad_rows_listed(p->row, p->count);
    for (size_t lane = 0; p->count && lane < LANES; lane++) {
        __builtin_memcpy(p->box[p->count + lane], p->box[p->count - 1], sizeof p->box[0]);
    }
    size_t count = 0;
    for (size_t first = 0; first < p->count; first += LANES) {
        const clipped_pairs found = clip_pairs(split, p, first);
        mark_lanes(doubtful, p->row + first, found.doubtful);
        for (size_t lane = 0, k = first; lane < LANES && k < p->count; lane++, k++) {
            const size_t row = p->row[k], enters = found.cut[0] >> lane & 1,
                         leaves = found.cut[1] >> lane & 1;
            const size_t from = row + enters * (first_entry(split) + k - row);
            const size_t to =
                split->ends + row + leaves * (first_exit(split) + k - split->ends - row);
            store_stretch(stretches + count,
                          stretch_word(from, to, row, CUT_START * enters + CUT_END * leaves));
            p->cell[count] = p->cell[k];
            count += found.kept >> lane & 1;
        }
    }
    return count;
}

void SC_KERNEL(split_by_buffered_grid)(sc_split *split) {
    screened_block screened;
    row_list near;
    SC_KERNEL(screen_split)(split, &screened, NULL);
    SC_KERNEL(list_rows)(&screened.near, split->count, &near);
    const simdclip_grid *grid = split->window->grid;
    const cell_finder finders[] = {finder_for(&grid->axis[0]), finder_for(&grid->axis[1])};
    sc_row_set doubtful = {0};
    for (size_t i = 0; i < near.count;) {
        pairs p;
        for (p.count = 0; i < near.count; i++) {
            const bool finite = is_finite_row(split, near.row[i]);
            if (finite && add_pairs(split, finders, near.row[i], &p)) {
                continue;
            }
            if (finite && p.count > 0) {
                break;
            }
            sc_row_set_add(&doubtful, near.row[i]);
        }
        sc_stretch stretches[SC_SPLIT_ROWS];
        const size_t count = list_pair_stretches(split, &p, stretches, &doubtful);
        SC_KERNEL(deliver)
        (split, stretches, p.cell, count, &doubtful, i < near.count ? near.row[i] : split->count);
    }
}
