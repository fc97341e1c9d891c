/* Checks a grid's axes and works out their lines. */
#include "core/float_mode.h"
#include "core/report.h"
#include "grid.h"
#include "window/check.h"

#include <stdlib.h>

/* a * b + c, rounded once. */
static double multiply_add(simdclip_type type, double a, double b, double c) {
    const double wide = fma(a, b, c);
    if (type == SIMDCLIP_F64 || (float)(wide * (1 - 0x1p-51)) == (float)(wide * (1 + 0x1p-51))) {
        return sc_round_to(type, wide);
    }
    sc_big first, second, product, sum;
    sc_big_set(&first, a);
    sc_big_set(&second, b);
    sc_big_multiply(&product, &first, &second);
    sc_big_set(&first, c);
    sc_big_add(&sum, &product, &first);
    sc_big_set(&first, 1);
    return sc_big_divide(&sum, &first, type);
}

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

static simdclip_status place_lines(simdclip_type type, const simdclip_axis *given, char name,
                                   double *lines, simdclip_result *result) {
    for (size_t i = 0; i <= given->cell_count; i++) {
        lines[i] = given->lines ? sc_round_to(type, given->lines[i])
                                : multiply_add(type, (double)i, given->size, given->origin);
        if (!isfinite(lines[i]) || (i > 0 && lines[i] <= lines[i - 1])) {
            return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                           "the grid's %c line %zu is %.17g in %s, which is not %s", name, i,
                           lines[i], sc_type_name(type),
                           isfinite(lines[i]) ? "above the one before" : "finite");
        }
    }
    return SIMDCLIP_OK;
}

static simdclip_status build_axis(simdclip_grid *grid, size_t index, const simdclip_axis *given,
                                  simdclip_result *result) {
    sc_grid_axis *axis = &grid->axis[index];
    const size_t cells = given->cell_count;
    /* The second half holds the high bounds of buffered cells, or else the lines as f32. */
    const size_t halves = grid->buffered || grid->type == SIMDCLIP_F32 ? 2 : 1;
    double *lines = axis->storage = calloc(halves * (cells + 1), sizeof *lines);
    if (!lines) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory for %zu grid lines",
                       cells + 1);
    }
    if (place_lines(grid->type, given, "xy"[index], lines, result) != SIMDCLIP_OK) {
        return SIMDCLIP_BAD_WINDOW;
    }
    *axis = (sc_grid_axis){
        (ptrdiff_t)cells, lines, lines + 1, lines, (double)cells / (lines[cells] - lines[0]),
        !given->lines,    lines};
    if (grid->buffered) {
        const double most = grid->type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
        axis->high = lines + cells + 1;
        for (size_t i = 0; i < cells; i++) {
            axis->high[i] = fmin(multiply_add(grid->type, 1, given->buffer, lines[i + 1]), most);
            axis->low[i] = fmax(multiply_add(grid->type, -1, given->buffer, lines[i]), -most);
        }
    } else if (grid->type == SIMDCLIP_F32) {
        float *narrow = (void *)(lines + cells + 1);
        for (size_t i = 0; i <= cells; i++) {
            narrow[i] = (float)lines[i];
        }
        axis->lines = narrow;
    }
    grid->box.low[index] = axis->low[0];
    grid->box.high[index] = axis->high[cells - 1];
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
        free(grid->axis[0].storage);
        free(grid->axis[1].storage);
        free(grid);
    }
}
