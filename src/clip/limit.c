/* Bounds and estimates the number of pieces that a line gives on a grid; see limit.h. Counts are
 * held in doubles, which cannot overflow. */
#include "limit.h"

#include "core/report.h"
#include "window/grid/grid.h"

static const double LIMIT = SIMDCLIP_MAX_INPUT_PIECES;

static double cells_along(const sc_cell_range *cells, size_t axis) {
    return cells->first[axis] <= cells->last[axis]
               ? (double)(cells->last[axis] - cells->first[axis]) + 1
               : 0;
}

static double cells_meeting(const simdclip_grid *grid, const sc_box *box) {
    const sc_cell_range cells = sc_grid_cells_meeting(grid, box);
    return cells_along(&cells, 0) * cells_along(&cells, 1);
}

/* At least the number of cells that hold any one coordinate. */
static double most_overlapping(const sc_grid_axis *axis) {
    return axis->buffer == 0 ? 2
           : axis->uniform   ? fmin(2 * axis->buffer / axis->size + 4, (double)axis->cells)
                             : (double)axis->cells;
}

/* A segment starts in some cells, and enters each column and each row at most once. */
size_t sc_safe_line_vertices(const simdclip_grid *grid) {
    const double columns = (double)grid->axis[0].cells, rows = (double)grid->axis[1].cells;
    const double x = most_overlapping(&grid->axis[0]), y = most_overlapping(&grid->axis[1]);
    return (size_t)(LIMIT / fmin(x * y + columns * y + rows * x, columns * rows));
}

size_t sc_safe_area_vertices(const simdclip_grid *grid) {
    return (double)grid->axis[0].cells * (double)grid->axis[1].cells > LIMIT ? 0 : SIZE_MAX;
}

bool sc_box_exceeds_limit(const simdclip_grid *grid, const sc_box *box) {
    return cells_meeting(grid, box) > LIMIT;
}

/* An upper bound that is quick to find: each segment may lie in every cell under the box of the few
 * vertices around it. */
static double most_pieces(const simdclip_grid *grid, const sc_line_reader *line) {
    enum { CHUNK_SEGMENTS = 32 };
    double most = 0;
    for (size_t first = 0; first < line->vertex_count; first += CHUNK_SEGMENTS) {
        sc_box box = SC_EMPTY_BOX;
        for (size_t i = first; i <= first + CHUNK_SEGMENTS && i < line->vertex_count; i++) {
            double point[2];
            line->read(line->line, i, point);
            sc_box_include(&box, point);
        }
        most += CHUNK_SEGMENTS * cells_meeting(grid, &box);
    }
    return most;
}

/* Moves the ends of a segment to about where it meets the box. False if it misses the box or is not
 * finite. Coordinates are halved so that their differences stay finite. */
static bool shorten_to(const sc_box *box, double ends[2][2]) {
    const sc_box around = sc_box_around(ends[0], ends[1]);
    const double start[] = {ends[0][0] / 2, ends[0][1] / 2};
    const double step[] = {ends[1][0] / 2 - start[0], ends[1][1] / 2 - start[1]};
    if (!isfinite(step[0]) || !isfinite(step[1]) || !sc_boxes_meet(box, &around)) {
        return false;
    }
    double t[] = {0, 1};
    for (size_t axis = 0; axis < 2; axis++) {
        if (step[axis] != 0) {
            const double low = (box->low[axis] / 2 - start[axis]) / step[axis];
            const double high = (box->high[axis] / 2 - start[axis]) / step[axis];
            t[0] = fmax(t[0], fmin(low, high));
            t[1] = fmin(t[1], fmax(low, high));
        }
    }
    for (size_t i = 0; i < 4; i++) {
        const size_t end = i / 2, axis = i % 2;
        const double moved = 2 * (start[axis] + t[end] * step[axis]);
        ends[end][axis] = fmin(fmax(moved, box->low[axis]), box->high[axis]);
    }
    return t[0] <= t[1];
}

/* Each column that a segment enters starts a piece in every row that holds it there, and likewise
 * for rows. A corner would count twice, so only the larger of the two numbers is taken. */
static double pieces_entered(const simdclip_grid *grid, const sc_cell_range *from,
                             const sc_cell_range *to) {
    double most = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        const double entered = fmax((double)(to->last[axis] - from->last[axis]),
                                    (double)(from->first[axis] - to->first[axis]));
        const double across = fmin(cells_along(from, 1 - axis), cells_along(to, 1 - axis));
        most = fmax(most, entered * (grid->buffered ? across : 1));
    }
    return most;
}

bool sc_line_exceeds_limit(const simdclip_grid *grid, const sc_line_reader *line) {
    if (most_pieces(grid, line) <= LIMIT) {
        return false;
    }
    double pieces = 0;
    bool continues = false; /* whether the last segment ended within the grid */
    for (size_t i = 0; i + 1 < line->vertex_count && pieces <= LIMIT; i++) {
        double ends[2][2];
        line->read(line->line, i, ends[0]);
        line->read(line->line, i + 1, ends[1]);
        const bool ends_within = sc_box_outcode(&grid->box, ends[1]) == 0;
        const bool meets = shorten_to(&grid->box, ends);
        if (meets) {
            const sc_box start = sc_box_around(ends[0], ends[0]);
            const sc_box end = sc_box_around(ends[1], ends[1]);
            const sc_cell_range from = sc_grid_cells_meeting(grid, &start);
            const sc_cell_range to = sc_grid_cells_meeting(grid, &end);
            pieces +=
                pieces_entered(grid, &from, &to) + (continues ? 0 : cells_meeting(grid, &start));
        }
        continues = meets && ends_within;
    }
    return pieces > LIMIT;
}

simdclip_status sc_fail_for_limit(simdclip_result *result, const char *kind, size_t source) {
    result->source = source;
    return sc_fail(result, SIMDCLIP_TOO_MANY_PIECES,
                   "%s %zu would give more than %.0f pieces; use larger cells or a smaller buffer, "
                   "and check their units",
                   kind, source, LIMIT);
}
