#include "window.h"

#include "base/message.h"
#include "gdal/load.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const double PI = 3.14159265358979323846;
static const double MERCATOR_HALF_WIDTH = 20037508.342789244;

static bool match_crs(const mask *polygons, const char *crs, double *xy) {
    if (!polygons->crs || (crs && strcasecmp(polygons->crs, crs) == 0)) {
        return true;
    }
    if (!crs) {
        say("warning: the input has no CRS, so it is taken to have the polygon's; see --crs");
        return true;
    }
    const gdal_module *gdal = gdal_load("reprojecting the polygon");
    return gdal && gdal->reproject(polygons->crs, crs, xy, polygons->rings.vertex_count);
}

static bool prepare_polygon(window *frame, simdclip_type type, const mask *polygons,
                            const char *crs) {
    const batch *rings = &polygons->rings;
    double *xy = resize(NULL, rings->vertex_count, 2 * sizeof(double));
    memcpy(xy, rings->coordinates, rings->vertex_count * 2 * sizeof(double));
    int64_t *parts = resize(NULL, rings->part_count + 1, sizeof(int64_t));
    size_t part_count = 0;
    for (size_t ring = 0; ring < rings->part_count; ring++) {
        if (rings->kinds[ring] == PART_SHELL) {
            parts[part_count++] = (int64_t)ring;
        }
    }
    parts[part_count] = (int64_t)rings->part_count;
    frame->rings = (simdclip_rings){xy,    rings->vertex_count, rings->offsets, rings->part_count,
                                    parts, part_count};
    simdclip_result result;
    return match_crs(polygons, crs, xy) &&
           (simdclip_polygon_create(type, &frame->rings, &frame->polygon, &result) == SIMDCLIP_OK ||
            FAIL("--polygon: %s", result.message) || mask_refuse(polygons));
}

static bool classify_crs(const char *crs, crs_kind *kind) {
    /* The two usual ones need no GDAL. */
    bool is_mercator = crs && strcasecmp(crs, "EPSG:3857") == 0;
    if (!crs || is_mercator || strcasecmp(crs, "EPSG:4326") == 0) {
        *kind = is_mercator ? CRS_WEB_MERCATOR : CRS_LONGITUDE_LATITUDE;
        return true;
    }
    const gdal_module *gdal = gdal_load("--zoom with this CRS");
    return gdal && gdal->classify_crs(crs, kind);
}

static bool set_web_axes(window *frame, int zoom, const char *crs) {
    crs_kind kind = CRS_OTHER;
    if (!classify_crs(crs, &kind)) {
        return false;
    }
    if (kind == CRS_OTHER) {
        return FAIL("--zoom needs longitude and latitude, or Web Mercator; reproject the input "
                    "(ogr2ogr -t_srs EPSG:3857), or use --grid");
    }
    size_t cells = (size_t)1 << zoom;
    double half_width = kind == CRS_WEB_MERCATOR ? MERCATOR_HALF_WIDTH : 180;
    frame->x.cell_count = frame->y.cell_count = cells;
    frame->x.origin = frame->y.origin = -half_width;
    frame->x.size = frame->y.size = 2 * half_width / (double)cells;
    frame->rows_from_top = true;
    frame->assumes_degrees = !crs;
    if (kind == CRS_LONGITUDE_LATITUDE) {
        frame->y.lines = frame->web_lines = resize(NULL, cells + 1, sizeof(double));
        for (size_t i = 0; i <= cells; i++) {
            frame->web_lines[i] = atan(sinh(PI * (2 * (double)i / (double)cells - 1))) * (180 / PI);
        }
    }
    return true;
}

static bool prepare_grid(window *frame, const settings *given, const char *crs) {
    frame->x = given->x;
    frame->y = given->y;
    if (given->zoom >= 0 && !set_web_axes(frame, given->zoom, crs)) {
        return false;
    }
    simdclip_result result;
    simdclip_status status =
        simdclip_grid_create(given->input.type, &frame->x, &frame->y, &frame->grid, &result);
    if (status != SIMDCLIP_OK && status != SIMDCLIP_OUT_OF_MEMORY) {
        exit_for_usage("%s", result.message);
    }
    return status == SIMDCLIP_OK || FAIL("%s", result.message);
}

bool window_prepare(window *frame, const settings *given, const mask *polygons, const char *crs) {
    *frame = (window){.shape = given->window};
    simdclip_type type = given->input.type;
    if (type == SIMDCLIP_I32 && frame->shape.shape != SIMDCLIP_RECT) {
        exit_for_usage("--type=i32 takes only --rect");
    }
    bool ok = given->mask.path ? prepare_polygon(frame, type, polygons, crs)
                               : !given->tiles || prepare_grid(frame, given, crs);
    frame->shape.polygon = frame->polygon;
    frame->shape.grid = frame->grid;
    return ok;
}

void window_free(window *frame) {
    simdclip_polygon_destroy(frame->polygon);
    simdclip_grid_destroy(frame->grid);
    free((void *)frame->rings.coordinates);
    free((void *)frame->rings.part_offsets);
    free(frame->web_lines);
}
