/* Finds the segments that stay within one cell of a grid. */
#include "dispatch/kernels.h"
#include "window/grid/grid.h"

static real common_cell(const sc_grid_axis *axis, real a, real b) {
    const ptrdiff_t cell = sc_grid_count_below(axis, false, a, false) - 1;
    const bool holds = cell >= 0 && a < sc_grid_high(axis, cell) && b > sc_grid_low(axis, cell) &&
                       b < sc_grid_high(axis, cell);
    return holds ? (real)cell : -1;
}

void SC_KERNEL(common_cells)(const simdclip_grid *grid, const sc_block *block, real *columns,
                             real *rows) {
    for (size_t i = 0; i < block->count; i++) {
        rows[i] = common_cell(&grid->axis[1], block->column[SC_Y0][i], block->column[SC_Y1][i]);
        columns[i] = rows[i] < 0 ? -1
                                 : common_cell(&grid->axis[0], block->column[SC_X0][i],
                                               block->column[SC_X1][i]);
    }
}
