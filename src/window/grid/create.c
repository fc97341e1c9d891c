/* Creates and destroys a grid: a window whose cells each receive their own part of the input. An
 * axis is either uniform or has its lines listed. They are rounded to the coordinate type, and must
 * then rise strictly. An axis's buffer grows each cell on both sides, so that cells overlap. */
#include "core/float_mode.h"
#include "core/report.h"
#include "grid.h"
#include "window/check.h"

#include <stdlib.h>

static simdclip_status check_axis(const simdclip_axis *given, char name, simdclip_result *result) {
    if (given->cell_count < 1 || given->cell_count > SIMDCLIP_MAX_AXIS_CELLS) {
        return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                       "the grid has %zu cells along %c, and may have 1 to %d", given->cell_count,
                       name, SIMDCLIP_MAX_AXIS_CELLS);
    }
    if (!given->lines && !(isfinite(given->origin) && isfinite(given->size) && given->size > 0)) {
        return sc_fail(
            result, SIMDCLIP_BAD_WINDOW,
            "the grid's %c origin %.15g and cell size %.15g must be finite, and the size above 0",
            name, given->origin, given->size);
    }
    if (!(isfinite(given->buffer) && given->buffer >= 0)) {
        return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                       "the grid's %c buffer %.15g must be finite and not negative", name,
                       given->buffer);
    }
    return SIMDCLIP_OK;
}

static double line_of(simdclip_type type, const simdclip_axis *given, size_t i) {
    return given->lines ? sc_round_to(type, given->lines[i])
                        : sc_multiply_add(type, (double)i, given->size, given->origin);
}

/* Whether a uniform axis needs no check line by line. If its cells are wider than the spacing of
 * floats at the end farthest from zero, no two lines can round to the same value. */
static bool is_sure_to_rise(simdclip_type type, const simdclip_axis *given) {
    const double reach =
        fmax(fabs(line_of(type, given, 0)), fabs(line_of(type, given, given->cell_count)));
    const double spacing = type == SIMDCLIP_F32 ? nextafterf((float)reach, INFINITY) - reach
                                                : nextafter(reach, INFINITY) - reach;
    return !given->lines && given->size > spacing;
}

static simdclip_status check_lines(simdclip_type type, const simdclip_axis *given, char name,
                                   simdclip_result *result) {
    if (is_sure_to_rise(type, given)) {
        return SIMDCLIP_OK;
    }
    double previous = -INFINITY;
    for (size_t i = 0; i <= given->cell_count; i++) {
        const double line = line_of(type, given, i);
        if (!isfinite(line) || line <= previous) {
            return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                           "the grid's %c line %zu is %.17g in %s, which is not %s", name, i, line,
                           sc_type_name(type), isfinite(line) ? "above the one before" : "finite");
        }
        previous = line;
    }
    return SIMDCLIP_OK;
}

static bool build_table(sc_grid_axis *axis, const simdclip_axis *given) {
    const size_t cells = given->cell_count;
    const bool narrowed = axis->type == SIMDCLIP_F32;
    /* The second half holds the high bounds of buffered cells, or else the lines as f32. */
    double *lines = calloc((axis->buffer > 0 || narrowed ? 2 : 1) * (cells + 1), sizeof *lines);
    if (!lines) {
        return false;
    }
    for (size_t i = 0; i <= cells; i++) {
        lines[i] = line_of(axis->type, given, i);
    }
    axis->lines = axis->bounds[0] = lines;
    axis->bounds[1] = lines + (axis->buffer > 0 ? cells + 1 : 1);
    if (axis->buffer > 0) {
        for (size_t i = 0; i < cells; i++) {
            axis->bounds[1][i] = sc_grid_buffered(axis, lines[i + 1], true);
            lines[i] = sc_grid_buffered(axis, lines[i], false);
        }
    } else if (narrowed) {
        float *narrow = (void *)(lines + cells + 1);
        for (size_t i = 0; i <= cells; i++) {
            narrow[i] = (float)lines[i];
        }
        axis->lines = narrow;
    }
    return true;
}

static simdclip_status build_axis(simdclip_grid *grid, size_t index, const simdclip_axis *given,
                                  simdclip_result *result) {
    if (check_lines(grid->type, given, "xy"[index], result) != SIMDCLIP_OK) {
        return SIMDCLIP_BAD_WINDOW;
    }
    const size_t cells = given->cell_count;
    const double first = line_of(grid->type, given, 0), last = line_of(grid->type, given, cells);
    sc_grid_axis *axis = &grid->axis[index];
    *axis = (sc_grid_axis){.type = grid->type,
                           .cells = (ptrdiff_t)cells,
                           .uniform = !given->lines,
                           .origin = given->origin,
                           .size = given->size,
                           .buffer = given->buffer,
                           .first = first,
                           .scale = (double)cells / (last - first)};
    if ((given->lines || cells <= SC_MOST_TABLED_CELLS) && !build_table(axis, given)) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory for %zu grid lines",
                       cells + 1);
    }
    grid->box.low[index] = sc_grid_low(axis, 0);
    grid->box.high[index] = sc_grid_high(axis, axis->cells - 1);
    return SIMDCLIP_OK;
}

SC_NO_INLINE simdclip_status build(simdclip_grid *grid, const simdclip_axis *x,
                                   const simdclip_axis *y, simdclip_result *result) {
    grid->buffered = x->buffer > 0 || y->buffer > 0;
    simdclip_status status = check_axis(x, 'x', result);
    status = status ? status : check_axis(y, 'y', result);
    status = status ? status : build_axis(grid, 0, x, result);
    return status ? status : build_axis(grid, 1, y, result);
}

simdclip_status simdclip_grid_create(simdclip_type type, const simdclip_axis *x,
                                     const simdclip_axis *y, simdclip_grid **grid,
                                     simdclip_result *result) {
    sc_result_clear(result);
    if (grid) {
        *grid = NULL;
    }
    if (!x || !y || !grid) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "an axis or the grid pointer is NULL");
    }
    simdclip_status status = sc_check_prepared_type(type, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    simdclip_grid *made = calloc(1, sizeof *made);
    if (!made) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory for a grid");
    }
    made->type = type;
    const sc_float_mode mode = sc_float_mode_enter();
    status = build(made, x, y, result);
    sc_float_mode_leave(mode);
    if (status == SIMDCLIP_OK) {
        *grid = made;
    } else {
        simdclip_grid_destroy(made);
    }
    return status;
}

void simdclip_grid_destroy(simdclip_grid *grid) {
    if (grid) {
        free(grid->axis[0].bounds[0]);
        free(grid->axis[1].bounds[0]);
        free(grid);
    }
}
