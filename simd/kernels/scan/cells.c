#include "grid_lanes.h"
#include "kernels/exact/screen.h"

void SC_KERNEL(common_cells)(const simdclip_grid *grid, const sc_block *block, real *columns,
                             real *rows) {
    const axis_lanes x = splat_axis(&grid->axis[0]), y = splat_axis(&grid->axis[1]);
    const vbox box = splat_box(&grid->box);
    for (size_t i = 0; i < block->count; i += LANES) {
        const vsegment s = load_from_block(block, i, 2);
        vmask sure = box_holds(&box, &s);
        const vreal column = cell_along(&x, s.start[0], &sure),
                    row = cell_along(&y, s.start[1], &sure);
        const vmask same = m_and(v_eq(column, cell_along(&x, s.end[0], &sure)),
                                 v_eq(row, cell_along(&y, s.end[1], &sure)));
        v_store(columns + i, v_select(m_and(same, sure), column, v_splat(-1)));
        v_store(rows + i, row);
    }
}
