/* Finds the segments that stay within one cell of a grid: guesses the cell, then checks its lines.
 */
#include "kernels/lanes.h"
#include "window/grid/grid.h"

SC_INLINE vreal guess_cell(const sc_grid_axis *axis, vreal place) {
    const real *lines = axis->lines;
    if (axis->uniform) {
        const vreal cell = v_floor((place - lines[0]) * (real)axis->scale);
        return v_clamp(cell, v_zero(), v_splat((real)(axis->cells - 1)));
    }
    vreal cell = v_zero();
    for (ptrdiff_t length = axis->cells; length > 1; length -= length / 2) {
        const ptrdiff_t half = length / 2;
        cell = v_select(v_lt(v_gather(lines + half, cell), place), cell + (real)half, cell);
    }
    return cell;
}

SC_INLINE vmask cell_holds(const sc_grid_axis *axis, vreal cell, vreal a, vreal b) {
    const real *lines = axis->lines;
    const vreal low = v_gather(lines, cell), high = v_gather(lines + 1, cell);
    return m_and(m_and(v_gt(a, low), v_lt(a, high)), m_and(v_gt(b, low), v_lt(b, high)));
}

void SC_KERNEL(common_cells)(const simdclip_grid *grid, const sc_block *block, real *columns,
                             real *rows) {
    const sc_grid_axis x = grid->axis[0], y = grid->axis[1];
    for (size_t i = 0; i < block->count; i += LANES) {
        const vsegment segment = load_from_block(block, i, 2);
        const vreal column = guess_cell(&x, segment.start[0]),
                    row = guess_cell(&y, segment.start[1]);
        const vmask holds = m_and(cell_holds(&x, column, segment.start[0], segment.end[0]),
                                  cell_holds(&y, row, segment.start[1], segment.end[1]));
        v_store(columns + i, v_select(holds, column, v_splat(-1)));
        v_store(rows + i, row);
    }
}
