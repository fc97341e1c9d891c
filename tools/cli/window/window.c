#include "window.h"

#include "../base/message.h"
#include "../formats/gdal/load.h"
#include "warnings.h"
#include "zones.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_DRAWN_ROWS = 256 };

static bool create_polygon(window *frame, simdclip_type type, const char *flag) {
    simdclip_result result;
    simdclip_status status = simdclip_polygon_create(type, &frame->rings, &frame->polygon, &result);
    frame->shape = (simdclip_window){.shape = SIMDCLIP_POLYGON, .polygon = frame->polygon};
    return status == SIMDCLIP_OK || FAIL("%s: %s", flag, result.message);
}

static bool match_crs(window *frame, const mask *polygons, const char *to) {
    const char *from = polygons->crs;
    bool is_zones = polygons->request->is_zones;
    if (!from || (to && strcasecmp(from, to) == 0)) {
        return true;
    }
    if (!to) {
        say("warning: the input has no CRS, so it is taken to have the %s; see --crs",
            is_zones ? "zones'" : "polygon's");
        return true;
    }
    const gdal_module *gdal =
        gdal_load(is_zones ? "reprojecting the zones" : "reprojecting the polygon");
    return gdal &&
           gdal->reproject(mask_flag(polygons->request), from, to, &frame->rings, &frame->moved);
}

static bool prepare_mask(window *frame, const settings *given, const mask *polygons,
                         const char *crs) {
    frame->rings = mask_rings(polygons);
    if (!match_crs(frame, polygons, crs)) {
        return false;
    }
    simdclip_type type = given->input.type;
    bool ok = given->command == COMMAND_SPLIT
                  ? zones_create(polygons, type, &given->options, &frame->rings, &frame->moved,
                                 &frame->zones)
                  : create_polygon(frame, type, "--polygon");
    frame->shape.zones = frame->zones;
    return ok || mask_refuse(polygons);
}

static bool classify_crs(const char *crs, crs_kind *kind) {
    /* The two usual ones need no GDAL. */
    bool is_mercator = strcasecmp(crs, "EPSG:3857") == 0;
    if (is_mercator || strcasecmp(crs, "EPSG:4326") == 0) {
        *kind = is_mercator ? CRS_WEB_MERCATOR : CRS_LONGITUDE_LATITUDE;
        return true;
    }
    const gdal_module *gdal = gdal_load("telling what kind of CRS this is");
    return gdal && gdal->classify_crs(crs, kind);
}

/* The box is drawn twice, a turn apart, so that longitudes may run to 180 or to 360. */
static bool prepare_crossing(window *frame, simdclip_type type, const char *crs) {
    static const int64_t RING_OFFSETS[] = {0, 4, 8};
    static const int64_t PART_OFFSETS[] = {0, 1, 2};
    static const double BEYOND_POLE = 1000; /* stands for an infinite bound */
    double west = frame->shape.xmin;
    double east = frame->shape.xmax;
    crs_kind kind = CRS_OTHER;
    if (crs && !classify_crs(crs, &kind)) {
        return false;
    }
    if (kind != CRS_LONGITUDE_LATITUDE) {
        exit_for_usage("--rect needs XMIN <= XMAX, unless both are longitudes and the box crosses "
                       "the antimeridian%s",
                       crs ? "" : "; for that, add --crs=EPSG:4326");
    }
    if (east + 360 - west > 180) {
        say("warning: XMIN is beyond XMAX, so the box runs east from %.9g over %.9g degrees", west,
            east + 360 - west);
    }
    double south = fmin(fmax(frame->shape.ymin, -BEYOND_POLE), BEYOND_POLE);
    double north = fmax(fmin(frame->shape.ymax, BEYOND_POLE), -BEYOND_POLE);
    for (size_t i = 0; i < 2; i++) {
        double left = i ? west : west - 360;
        double right = i ? east + 360 : east;
        const double corners[] = {left, south, right, south, right, north, left, north};
        memcpy(frame->crossing + i * COUNT_OF(corners), corners, sizeof corners);
    }
    frame->rings = (simdclip_rings){frame->crossing, 8, RING_OFFSETS, 2, PART_OFFSETS, 2};
    return create_polygon(frame, type, "--rect");
}

static bool check_grid(simdclip_status status, const simdclip_result *result) {
    if (status != SIMDCLIP_OK && status != SIMDCLIP_OUT_OF_MEMORY) {
        exit_for_usage("%s", result->message);
    }
    return status == SIMDCLIP_OK || FAIL("%s", result->message);
}

static bool prepare_web_grid(window *frame, const settings *given, const char *crs) {
    crs_kind kind = CRS_LONGITUDE_LATITUDE;
    if (crs && !classify_crs(crs, &kind)) {
        return false;
    }
    if (kind == CRS_OTHER) {
        return FAIL("--zoom needs longitude and latitude, or Web Mercator; reproject the input "
                    "(ogr2ogr -t_srs EPSG:3857), or use --grid");
    }
    bool in_degrees = kind == CRS_LONGITUDE_LATITUDE;
    web_axis x = {given->zoom, false, in_degrees};
    web_axis y = {given->zoom, true, in_degrees};
    frame->web = (web_grid){
        .axes = {x, y}, .buffers = {given->x.buffer, given->y.buffer}, .type = given->input.type};
    frame->is_web = true;
    frame->assumes_degrees = !crs;
    /* A picture shows no more than the rim of a fine grid. */
    frame->x = web_grid_axis(x, (web_range){0, (int64_t)1 << x.zoom}, given->x.buffer, NULL);
    y.zoom = frame->x.cell_count > MOST_DRAWN_ROWS ? 0 : y.zoom;
    frame->web_lines = resize(NULL, MOST_DRAWN_ROWS + 1, sizeof(double));
    frame->y =
        web_grid_axis(y, (web_range){0, (int64_t)1 << y.zoom}, given->y.buffer, frame->web_lines);
    size_t none = 0;
    return window_fit(frame, NULL, 0, &none);
}

static bool prepare_grid(window *frame, const settings *given) {
    frame->x = given->x;
    frame->y = given->y;
    simdclip_result result;
    simdclip_status status =
        simdclip_grid_create(given->input.type, &frame->x, &frame->y, &frame->grid, &result);
    frame->shape.grid = frame->grid;
    return check_grid(status, &result);
}

static bool prepare_shape(window *frame, const settings *given, const mask *polygons,
                          const char *crs) {
    simdclip_type type = given->input.type;
    bool crosses = frame->shape.shape == SIMDCLIP_RECT && frame->shape.xmin > frame->shape.xmax;
    if (type == SIMDCLIP_I32 && (frame->shape.shape != SIMDCLIP_RECT || crosses)) {
        exit_for_usage("--type=i32 takes only --rect, with XMIN <= XMAX");
    }
    if (given->mask.path) {
        return prepare_mask(frame, given, polygons, crs);
    }
    if (given->command == COMMAND_TILE) {
        return given->zoom >= 0 ? prepare_web_grid(frame, given, crs) : prepare_grid(frame, given);
    }
    return !crosses || prepare_crossing(frame, type, crs);
}

bool window_prepare(window *frame, const settings *given, const mask *polygons, const char *crs) {
    *frame = (window){.shape = given->window, .seen = EMPTY_EXTENT};
    if (!prepare_shape(frame, given, polygons, crs)) {
        return false;
    }
    frame->may_miss =
        (frame->shape.shape <= SIMDCLIP_GRID || frame->zones) && !given->options.infinite;
    warn_of_odd_window(frame);
    return true;
}

double mean_cell(const simdclip_axis *axis) {
    return axis->lines ? (axis->lines[axis->cell_count] - axis->lines[0]) / (double)axis->cell_count
                       : axis->size;
}

extent window_extent(const window *frame) {
    const simdclip_window *shape = &frame->shape;
    if (frame->polygon || frame->zones) {
        return extent_of_vertices(frame->rings.coordinates, 2, 0,
                                  (int64_t)frame->rings.vertex_count);
    }
    extent box = {{shape->xmin, shape->ymin}, {shape->xmax, shape->ymax}};
    for (size_t i = 0; shape->shape == SIMDCLIP_GRID && i < 2; i++) {
        const simdclip_axis *axis = i ? &frame->y : &frame->x;
        double low = axis->lines ? axis->lines[0] : axis->origin;
        box.low[i] = low - axis->buffer;
        box.high[i] = low + mean_cell(axis) * (double)axis->cell_count + axis->buffer;
    }
    if (frame->is_web) {
        box.low[0] = -INFINITY;
        box.high[0] = INFINITY;
    }
    return box;
}

bool window_fit(window *frame, const batch *lines, size_t first, size_t *last) {
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (frame->is_web) {
        status = web_grid_fit(&frame->web, lines, first, last, &result);
        frame->shape.grid = frame->web.current->grid;
    }
    note_features_seen(frame, lines, first, *last);
    return check_grid(status, &result);
}

void window_tile(const window *frame, uint64_t cell, uint64_t *tile_column, uint64_t *tile_row) {
    if (frame->is_web) {
        web_grid_tile(&frame->web, cell, tile_column, tile_row);
    } else {
        *tile_column = cell % frame->x.cell_count;
        *tile_row = cell / frame->x.cell_count;
    }
}

void window_free(window *frame) {
    simdclip_polygon_destroy(frame->polygon);
    simdclip_zones_destroy(frame->zones);
    simdclip_grid_destroy(frame->grid);
    web_grid_free(&frame->web);
    geo_rings_free(&frame->moved);
    free(frame->web_lines);
}
