#include "output.h"

#include "base/message.h"
#include "drivers.h"
#include "gdal/session.h"
#include "gdal_writer.h"
#include "geojson_writer.h"
#include "layer_crs.h"

#include <stdlib.h>

/* A GeoJSON sequence has no place for a CRS, so GDAL's driver reprojects to WGS 84. Which writer
 * it takes is therefore known only with the layer. */
typedef struct sequence_writer {
    writer base;
    write_request request;
    GDALDriverH driver;
    writer *chosen;
} sequence_writer;

static bool open_sequence(writer *base, const layer *table, const window *frame) {
    sequence_writer *self = (sequence_writer *)base;
    OGRSpatialReferenceH crs = table->crs ? layer_crs_new(table) : NULL;
    if (table->crs && !crs) {
        return false;
    }
    self->chosen = !crs || crs_is_wgs84(crs) ? geojson_writer_open(&self->request, true)
                                             : gdal_writer_open(&self->request, self->driver);
    if (crs) {
        OSRRelease(crs);
    }
    return self->chosen && self->chosen->open_layer(self->chosen, table, frame);
}

static bool write_sequence(writer *base, const row *result) {
    writer *chosen = ((sequence_writer *)base)->chosen;
    return chosen->write(chosen, result);
}

static bool close_sequence(writer *base, bool complete) {
    writer *chosen = ((sequence_writer *)base)->chosen;
    free(base);
    return chosen && chosen->close(chosen, complete);
}

static bool has_own_writer(GDALDriverH driver, const write_request *request) {
    return (driver_is(driver, "GeoJSON") || driver_is(driver, "GeoJSONSeq")) &&
           !request->layer_options.count && !request->dataset_options.count;
}

/* Metadata that goes to a driver is checked by reading it back. */
unsigned output_lost_extras(const write_request *request) {
    GDALDriverH driver = driver_choose(request);
    bool is_collection = driver_is(driver, "GeoJSON");
    if (has_own_writer(driver, request)) {
        return is_collection ? EXTRA_STYLES : EXTRA_STYLES | EXTRA_METADATA | EXTRA_COLLECTION;
    }
    return EXTRA_COLLECTION | (is_collection ? 0U : EXTRA_MEMBERS) |
           (driver_keeps_ids(driver) ? 0U : EXTRA_IDS) |
           (driver_has(driver, GDAL_DCAP_FEATURE_STYLES) ? 0U : EXTRA_STYLES);
}

writer *output_open(const write_request *request) {
    if (request->is_one_of_many) {
        say_each_warning_once();
    }
    GDALDriverH driver = driver_choose(request);
    const char *name = GDALGetDriverShortName(driver);
    bool is_sequence = driver_is(driver, "GeoJSONSeq");
    bool is_geojson = is_sequence || driver_is(driver, "GeoJSON");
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
    if (!is_sequence) {
        return geojson_writer_open(request, false);
    }
    sequence_writer *self = allocate_zeroed(sizeof *self);
    *self = (sequence_writer){
        .base = {.open_layer = open_sequence, .write = write_sequence, .close = close_sequence},
        .request = *request,
        .driver = driver};
    return &self->base;
}
