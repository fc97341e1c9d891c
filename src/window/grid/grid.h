/* A prepared grid of rectangular cells: their bounds, the cells at a coordinate, and the exact
 * traversal of a segment through them. An axis has one more line than cells. Its buffer, if any,
 * grows each cell on both sides, so that cells overlap. */
#ifndef SC_GRID_H
#define SC_GRID_H

#include "core/task.h"
#include "exact/cut.h"

/* A uniform axis keeps a table of its lines only up to this many cells, and else computes them. */
enum { SC_MOST_TABLED_CELLS = 1024 };

typedef struct sc_grid_axis {
    simdclip_type type;
    ptrdiff_t cells;
    bool uniform;
    double origin, size; /* of a uniform axis */
    double buffer;
    /* The first line, and the mean number of cells per unit, for guessing a cell. */
    double first, scale;
    /* Tables of each cell's low and high bound, or NULL. Without a buffer they are one array,
     * offset by one. */
    double *bounds[2];
    const void *lines; /* with a table and no buffer: cells + 1, in the coordinate type */
} sc_grid_axis;

struct simdclip_grid {
    simdclip_type type;
    bool buffered;
    sc_box box;
    sc_grid_axis axis[2];
};

/* a * b + c, rounded once. */
double sc_multiply_add(simdclip_type type, double a, double b, double c);

/* Moves a line outwards by the axis's buffer. */
double sc_grid_buffered(const sc_grid_axis *axis, double line, bool high);

/* A cell's low or high bound. Without a buffer, line i is the low bound of cell i, for any i up to
 * the number of cells. */
static inline double sc_grid_bound(const sc_grid_axis *axis, ptrdiff_t cell, bool high) {
    if (axis->bounds[0]) {
        return axis->bounds[high][cell];
    }
    const double line =
        sc_multiply_add(axis->type, (double)(cell + high), axis->size, axis->origin);
    return axis->buffer > 0 ? sc_grid_buffered(axis, line, high) : line;
}

static inline double sc_grid_low(const sc_grid_axis *axis, ptrdiff_t cell) {
    return sc_grid_bound(axis, cell, false);
}

static inline double sc_grid_high(const sc_grid_axis *axis, ptrdiff_t cell) {
    return sc_grid_bound(axis, cell, true);
}

static inline sc_box sc_grid_cell_box(const simdclip_grid *grid, ptrdiff_t column, ptrdiff_t row) {
    const sc_grid_axis *x = &grid->axis[0], *y = &grid->axis[1];
    return (sc_box){{sc_grid_low(x, column), sc_grid_low(y, row)},
                    {sc_grid_high(x, column), sc_grid_high(y, row)}};
}

/* Counts the cells whose low bound (or `high` bound) is below the value, or equal to it if
 * `or_at`. */
ptrdiff_t sc_grid_count_below(const sc_grid_axis *axis, bool high, double value, bool or_at);

/* The cell at a coordinate on an axis without a buffer, or the nearest cell if it is off the grid.
 * On an inner line, that is the higher of the two cells if `take_higher`, and else the lower. Sets
 * `low` and `high` to the cell's bounds. Polylines ask often, so the usual case is inline. */
SC_INLINE ptrdiff_t sc_grid_cell_at(const sc_grid_axis *axis, double value, bool take_higher,
                                    double *low, double *high) {
    const double guess = (value - axis->first) * axis->scale;
    if (guess >= 0 && guess < (double)axis->cells) {
        *low = sc_grid_low(axis, (ptrdiff_t)guess);
        *high = sc_grid_high(axis, (ptrdiff_t)guess);
        if (*low < value && value < *high) {
            return (ptrdiff_t)guess;
        }
    }
    const ptrdiff_t below = sc_grid_count_below(axis, false, value, take_higher);
    const ptrdiff_t cell = below > 0 ? below - 1 : 0;
    *low = sc_grid_low(axis, cell);
    *high = sc_grid_high(axis, cell);
    return cell;
}

/* The cells from first to last, by axis; empty if first > last on either. */
typedef struct sc_cell_range {
    ptrdiff_t first[2], last[2];
} sc_cell_range;

#define SC_NO_CELLS ((sc_cell_range){{0, 0}, {-1, -1}})

/* The cells that meet a box, counting their boundaries. */
sc_cell_range sc_grid_cells_meeting(const simdclip_grid *grid, const sc_box *box);

static inline uint64_t sc_grid_cell(const simdclip_grid *grid, ptrdiff_t column, ptrdiff_t row) {
    return (uint64_t)row * (uint64_t)grid->axis[0].cells + (uint64_t)column;
}

/* Visits the part of the segment in each cell. Without a buffer, those come in order along it. */
void sc_grid_split(const simdclip_grid *grid, const sc_segment *segment, const sc_visitor *visitor,
                   sc_task *task);

#endif
