#include "output.h"

#include "../../../base/message.h"
#include "../gpx/gpx_writer.h"
#include "../read/database_losses.h"
#include "../session.h"
#include "drivers.h"
#include "gdal_writer.h"
#include "geojson_calls.h"
#include "layer_crs.h"

#include <stdlib.h>

static const geojson_origin FROM_GDAL = {.gdal = &GEOJSON_CALLS};

/* For formats whose writer is known only with the first layer. */
typedef struct late_writer {
    writer base;
    write_request request;
    GDALDriverH driver;
    writer *chosen;
} late_writer;

static writer *choose_writer(const late_writer *self, const layer *table) {
    if (driver_is(self->driver, "GPX")) {
        return table->gpx ? gpx_writer_open(&self->request)
                          : gdal_writer_open(&self->request, self->driver);
    }
    /* A GeoJSON sequence has no place for a CRS, so GDAL's driver reprojects to WGS 84. */
    OGRSpatialReferenceH crs = table->crs ? layer_crs_new(table) : NULL;
    if (table->crs && !crs) {
        return NULL;
    }
    writer *chosen = !crs || crs_is_wgs84(crs)
                         ? geojson_writer_open(&self->request, true, FROM_GDAL)
                         : gdal_writer_open(&self->request, self->driver);
    if (crs) {
        OSRRelease(crs);
    }
    return chosen;
}

static bool open_late(writer *base, const layer *table, const window *frame) {
    late_writer *self = (late_writer *)base;
    self->chosen = self->chosen ? self->chosen : choose_writer(self, table);
    return self->chosen && self->chosen->open_layer(self->chosen, table, frame);
}

static bool write_late(writer *base, const row *result) {
    writer *chosen = ((late_writer *)base)->chosen;
    return chosen->write(chosen, result);
}

static bool close_late(writer *base, bool complete) {
    writer *chosen = ((late_writer *)base)->chosen;
    free(base);
    return chosen && chosen->close(chosen, complete);
}

static bool has_own_writer(GDALDriverH driver, const write_request *request) {
    return (driver_is(driver, "GeoJSON") || driver_is(driver, "GeoJSONSeq") ||
            driver_is(driver, "GPX")) &&
           !request->layer_options.count && !request->dataset_options.count;
}

/* Metadata that goes to a driver is checked by reading it back. */
unsigned output_lost_extras(const write_request *request) {
    GDALDriverH driver = driver_choose(request);
    bool is_collection = driver_is(driver, "GeoJSON");
    bool is_own = has_own_writer(driver, request);
    if (is_own && !driver_is(driver, "GPX")) {
        return EXTRA_GPX | EXTRA_STYLES | (is_collection ? 0U : EXTRA_METADATA | EXTRA_COLLECTION);
    }
    bool is_geodatabase = driver_is(driver, "OpenFileGDB");
    return (is_geodatabase || driver_is(driver, "GPKG") ? OUTPUT_KEEPS_DOMAINS : 0U) |
           (is_geodatabase ? OUTPUT_KEEPS_DOCUMENTATION : 0U) |
           (driver_is(driver, "GPX") ? OUTPUT_WANTS_POINTS_FIRST : 0U) | EXTRA_COLLECTION |
           (is_own ? 0U : EXTRA_GPX) |
           (is_collection || driver_is(driver, "GeoJSONSeq") ? 0U : EXTRA_MEMBERS) |
           (driver_keeps_ids(driver) ? 0U : EXTRA_IDS) |
           (driver_has(driver, GDAL_DCAP_FEATURE_STYLES) ? 0U : EXTRA_STYLES);
}

writer *output_open(const write_request *request) {
    if (request->is_one_of_many) {
        say_each_warning_once();
    }
    GDALDriverH driver = driver_choose(request);
    const char *name = GDALGetDriverShortName(driver);
    bool is_geojson = driver_is(driver, "GeoJSONSeq") || driver_is(driver, "GeoJSON");
    if (request->layer_count > 1 && (is_geojson || driver_is(driver, "ESRI Shapefile") ||
                                     !driver_has(driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS))) {
        exit_for_usage(
            "the input has the layers %s, but a %s file holds one; choose it with --layer",
            request->layer_names, name);
    }
    if (!request->path && !is_geojson) {
        exit_for_usage("%s needs a file; name one with -o", name);
    }
    if (!has_own_writer(driver, request)) {
        return gdal_writer_open(request, driver);
    }
    if (driver_is(driver, "GeoJSON")) {
        return geojson_writer_open(request, false, FROM_GDAL);
    }
    late_writer *self = allocate_zeroed(sizeof *self);
    *self =
        (late_writer){.base = {.open_layer = open_late, .write = write_late, .close = close_late},
                      .request = *request,
                      .driver = driver};
    return &self->base;
}
