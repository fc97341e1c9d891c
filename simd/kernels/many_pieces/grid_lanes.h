/* Converts between coordinates, cells and grid lines on one axis of a grid whose cells do not
 * overlap, with a value in each SIMD lane. A uniform axis finds a cell by arithmetic with an error
 * bound, and any other by binary search. A "place" is a coordinate on the axis. In error bounds, u
 * is the unit roundoff of `real`, which is float or double. */
#ifndef SC_KERNELS_MANY_PIECES_GRID_LANES_H
#define SC_KERNELS_MANY_PIECES_GRID_LANES_H

#include "vec/vec.h"
#include "window/grid/grid.h"

typedef struct axis_lanes {
    const sc_grid_axis *given;
    const real *lines; /* NULL if the axis is uniform */
    ptrdiff_t cells;
    bool fuses; /* whether one fused product in this type gives a line */
    vreal origin, scale, last_middle;
    vreal sure_reach; /* a place is surely in a cell if nearer its middle than this many cells */
} axis_lanes;

/* Measure in cells, with n of them and the origin k from zero. Rounding moved each line by at most
 * u (n + k). A place (x - origin) * scale is off by u k for rounding the origin, and by u n for
 * each of the difference, the product, and the up to two roundings of the scale. So 6 u (n + k)
 * covers both, and u more the rounding of the reach. The last term covers subnormal lines and
 * origins. A scale that is not normal has no such bound, nor has a grid so wide that the
 * difference may overflow, and then no cell is sure. */
SC_INLINE axis_lanes splat_axis(const sc_grid_axis *axis) {
    const double scale = axis->uniform ? 1 / axis->size : 0, cells = (double)axis->cells;
    const double error =
        (6 * (cells + fabs(axis->origin) * scale) + 1) * REAL_ROUNDOFF + 2 * REAL_MIN * scale;
    const bool usable =
        scale >= REAL_MIN && scale <= REAL_MAX && (cells + 1) * axis->size < (double)REAL_MAX / 2;
    const bool fuses = V_HAS_FMA && axis->uniform && (real)axis->origin == axis->origin &&
                       (real)axis->size == axis->size;
    return (axis_lanes){axis,
                        axis->uniform ? NULL : axis->lines,
                        axis->cells,
                        fuses,
                        v_splat((real)axis->origin),
                        v_splat((real)scale),
                        v_splat((real)(cells - 0.5)),
                        v_splat(usable ? (real)(0.5 - error) : -1)};
}

/* The cell of a place within the grid or on its outer boundary. Clears `sure` where the place may
 * lie on an inner line. For any other place, the result is still between 0 and the number of
 * cells. */
SC_INLINE vreal cell_along(const axis_lanes *axis, vreal place, vmask *sure) {
    if (!axis->lines) {
        const vreal half = v_splat((real)0.5);
        const vreal measured =
            v_clamp((place - axis->origin) * axis->scale, half, axis->last_middle);
        const vreal cell = v_floor(measured);
        *sure = m_and(*sure, v_lt(v_abs((measured - cell) - half), axis->sure_reach));
        return cell;
    }
    vreal cell = v_zero();
    for (ptrdiff_t length = axis->cells; length > 1; length -= length / 2) {
        const ptrdiff_t half = length / 2;
        cell = v_select(v_le(v_gather(axis->lines + half, cell), place), cell + (real)half, cell);
    }
    *sure = m_and(*sure, m_or(v_eq(cell, v_zero()), v_lt(v_gather(axis->lines, cell), place)));
    return cell;
}

SC_INLINE vreal line_numbered(const axis_lanes *axis, vreal number) {
    if (axis->fuses) {
        return v_mul_add(number, v_splat((real)axis->given->size), axis->origin) + 0;
    }
    uint32_t numbers[LANES];
    v_store_integers((int32_t *)numbers, number);
    if (axis->given->lines) {
        return v_load_listed(axis->given->lines, 1, numbers);
    }
    real lines[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        lines[lane] =
            (real)(numbers[lane] ? sc_grid_low(axis->given, numbers[lane]) : axis->given->first);
    }
    return v_load(lines);
}

SC_INLINE void number_cells(const axis_lanes *axes, vreal column, vreal row, uint64_t *cells) {
    const uint32_t columns = (uint32_t)axes[0].cells;
    uint32_t narrow[2][LANES];
    /* A lane in doubt may be a cell beyond the last on each axis. */
    if (axes[0].cells * (int64_t)(axes[1].cells + 2) < 1 << 24) {
        v_store_integers((int32_t *)narrow[0], v_mul_add(row, v_splat((real)columns), column));
        for (size_t lane = 0; lane < LANES; lane++) {
            cells[lane] = narrow[0][lane];
        }
        return;
    }
    v_store_integers((int32_t *)narrow[0], column);
    v_store_integers((int32_t *)narrow[1], row);
    for (size_t lane = 0; lane < LANES; lane++) {
        cells[lane] = (uint64_t)narrow[1][lane] * columns + narrow[0][lane];
    }
}

#endif
