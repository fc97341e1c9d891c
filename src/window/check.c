/* Validates the window that a caller gives, and converts it to the internal sc_window. Bounds are
 * rounded to the coordinate type. Polygons, grids and zones were validated when they were created
 * ("prepared"), so only their type is checked here. */
#include "check.h"

#include "core/report.h"
#include "window/grid/grid.h"
#include "window/polygon/polygon.h"
#include "window/zones/zones.h"

#include <math.h>

const char *sc_type_name(simdclip_type type) {
    return type == SIMDCLIP_F64 ? "f64" : type == SIMDCLIP_F32 ? "f32" : "i32";
}

simdclip_status sc_check_prepared_type(simdclip_type type, simdclip_result *result) {
    if (type == SIMDCLIP_F32 || type == SIMDCLIP_F64) {
        return SIMDCLIP_OK;
    }
    return sc_fail(result, type == SIMDCLIP_I32 ? SIMDCLIP_NOT_OFFERED : SIMDCLIP_BAD_ARGUMENT,
                   "polygons, grids and zones are offered in f32 and f64 only");
}

static const char *fault_of_rect(const simdclip_window *given) {
    return given->xmin > given->xmax   ? "xmin above xmax"
           : given->ymin > given->ymax ? "ymin above ymax"
                                       : "a NaN bound";
}

static simdclip_status prepare_rect(const simdclip_window *given, sc_window *window,
                                    simdclip_result *result) {
    const char *fault =
        sc_round_rect(given, window->type, &window->box) ? NULL : fault_of_rect(given);
    for (size_t i = 0; !fault && window->type == SIMDCLIP_I32 && i < 4; i++) {
        double *bound = &(i < 2 ? window->box.low : window->box.high)[i % 2];
        fault = *bound == floor(*bound) ? NULL : "a bound that is not an integer, as i32 needs";
        /* Any bound beyond the range of i32 clips the same as one just past it. */
        *bound = fmin(fmax(*bound, INT32_MIN - 1.0), INT32_MAX + 1.0);
    }
    return fault ? sc_fail(result, SIMDCLIP_BAD_WINDOW,
                           "the rectangle %.15g,%.15g,%.15g,%.15g has %s", given->xmin, given->ymin,
                           given->xmax, given->ymax, fault)
                 : SIMDCLIP_OK;
}

static simdclip_status prepare_box(const simdclip_window *given, sc_window *window,
                                   simdclip_result *result) {
    sc_box depth;
    const bool sound = sc_round_rect(given, window->type, &window->box) &&
                       sc_round_rect(&(simdclip_window){.xmin = given->zmin, .xmax = given->zmax},
                                     window->type, &depth);
    if (!sound) {
        return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                       "the box %.15g,%.15g,%.15g,%.15g,%.15g,%.15g has %s", given->xmin,
                       given->ymin, given->zmin, given->xmax, given->ymax, given->zmax,
                       given->zmin > given->zmax ? "zmin above zmax" : fault_of_rect(given));
    }
    window->zmin = depth.low[0];
    window->zmax = depth.high[0];
    return SIMDCLIP_OK;
}

static simdclip_status check_prepared(const char *name, const simdclip_type *prepared,
                                      simdclip_type type, simdclip_result *result) {
    if (!prepared) {
        return sc_fail(result, SIMDCLIP_BAD_WINDOW, "the window's %s is NULL", name);
    }
    /* Nothing can be prepared for i32. That passes here, so that dispatch/offers.c can refuse it
     * with a better message. */
    return *prepared == type || type == SIMDCLIP_I32
               ? SIMDCLIP_OK
               : sc_fail(result, SIMDCLIP_BAD_WINDOW, "the %s was prepared for %s, not %s", name,
                         sc_type_name(*prepared), sc_type_name(type));
}

simdclip_status sc_window_prepare(const simdclip_window *given, simdclip_type type,
                                  const simdclip_options *options, sc_window *window,
                                  simdclip_result *result) {
    if (!given) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the window is NULL");
    }
    *window = (sc_window){.shape = given->shape,
                          .type = type,
                          .dimensions = sc_shape_dimensions(given->shape),
                          .keep = options->keep,
                          .edges = options->edges,
                          .open = options->edges != SIMDCLIP_EDGES_CLOSED,
                          .infinite = options->infinite,
                          .join_rings = options->join_rings,
                          .whole_by_index = options->whole_by_index};
    switch (given->shape) {
    case SIMDCLIP_RECT:
        return prepare_rect(given, window, result);
    case SIMDCLIP_POLYGON:
        window->polygon = given->polygon;
        if (given->polygon) {
            window->box = given->polygon->box;
            window->convex = given->polygon->convex;
        }
        return check_prepared("polygon", given->polygon ? &given->polygon->type : NULL, type,
                              result);
    case SIMDCLIP_GRID:
        window->grid = given->grid;
        if (given->grid) {
            window->box = given->grid->box;
        }
        return check_prepared("grid", given->grid ? &given->grid->type : NULL, type, result);
    case SIMDCLIP_ZONES:
        window->zones = given->zones;
        if (given->zones) {
            window->box = given->zones->box;
        }
        return check_prepared("set of zones", given->zones ? &given->zones->type : NULL, type,
                              result);
    case SIMDCLIP_BOX:
        return prepare_box(given, window, result);
    case SIMDCLIP_PYRAMID:
    case SIMDCLIP_FRUSTUM_GL:
    case SIMDCLIP_FRUSTUM_ZERO_TO_ONE:
        return SIMDCLIP_OK;
    }
    return sc_fail(result, SIMDCLIP_BAD_WINDOW, "%d is not a shape", (int)given->shape);
}
