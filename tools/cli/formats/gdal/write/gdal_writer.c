#include "gdal_writer.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../crs.h"
#include "../session.h"
#include "drivers.h"
#include "kml_chunks.h"
#include "layer_crs.h"
#include "layer_writer.h"

#include <cpl_string.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS_IN_A_TRANSACTION = 100000, ROWS_ALWAYS_READ_BACK = 10000 };

typedef struct gdal_writer {
    writer base;
    write_request request;
    char *name; /* under which GDAL writes it */
    GDALDatasetH dataset;
    GDALDatasetH source; /* of the layers, and so of the tables that follow them */
    layer_writer current;
    written expected;
    kml_chunks chunks; /* its file is NULL unless the dataset is only a chunk */
    uint64_t layer_rows;
    bool in_transaction;
    bool is_faithful; /* the format holds all that GDAL can give it */
} gdal_writer;

static bool commit(gdal_writer *self) {
    errno = 0;
    bool ok = !self->in_transaction || GDALDatasetCommitTransaction(self->dataset) == OGRERR_NONE;
    self->in_transaction = false;
    return session_check_written(ok, self->request.shown);
}

static void begin(gdal_writer *self) {
    self->in_transaction = GDALDatasetTestCapability(self->dataset, ODsCTransactions) &&
                           GDALDatasetStartTransaction(self->dataset, false) == OGRERR_NONE;
}

static bool close_dataset(gdal_writer *self) {
    layer_writer_free(&self->current);
    errno = 0;
    if (self->dataset) {
        GDALClose(self->dataset);
        self->dataset = NULL;
    }
    return !self->chunks.file ||
           kml_chunks_add(&self->chunks, self->layer_rows <= ROWS_IN_A_KML_CHUNK);
}

static bool start_next_chunk(gdal_writer *self) {
    GDALDriverH driver = GDALGetDatasetDriver(self->dataset);
    say_each_warning_once();
    bool ok = close_dataset(self) &&
              (self->dataset = GDALCreate(driver, KML_CHUNK_NAME, 0, 0, 0, GDT_Unknown, NULL));
    return session_check_written(ok, self->request.shown);
}

static bool continue_in_next_chunk(gdal_writer *self) {
    const layer *table = self->current.table;
    written *expected = &self->expected;
    return start_next_chunk(self) &&
           layer_writer_open(&self->current, self->dataset, table,
                             expected->layers[expected->layer_count - 1].crs, &self->request,
                             expected);
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    gdal_writer *self = (gdal_writer *)base;
    (void)frame;
    if (self->chunks.file && self->expected.layer_count > 0 && !start_next_chunk(self)) {
        return false;
    }
    layer_writer_free(&self->current);
    self->layer_rows = 0;
    self->source = table->native_dataset;
    /* With no CRS, --zoom takes degrees, but a driver of tiles would take metres. */
    bool assumes_degrees = !table->crs && self->request.zoom >= 0 &&
                           driver_makes_tiles(GDALGetDatasetDriver(self->dataset));
    OGRSpatialReferenceH crs = table->crs        ? layer_crs_new(table)
                               : assumes_degrees ? crs_from_text("EPSG:4326")
                                                 : NULL;
    /* Given no CRS, a GeoPackage would call plain x and y degrees. */
    OGRSpatialReferenceH undefined =
        table->native && !table->crs ? OGR_L_GetSpatialRef(table->native) : NULL;
    if (!crs && undefined && OSRIsLocal(undefined) && dataset_is(self->dataset, "GPKG")) {
        crs = OSRClone(undefined);
    }
    written *expected = &self->expected;
    expected->layers = resize(expected->layers, expected->layer_count + 1, sizeof(written_layer));
    expected->layers[expected->layer_count++] = (written_layer){
        new_string("%s", table->name), crs, metadata_new(table->native_dataset, table->native)};
    bool ok =
        (crs || !table->crs) && commit(self) &&
        layer_writer_open(&self->current, self->dataset, table, crs, &self->request, expected);
    if (ok) {
        begin(self);
    }
    return ok;
}

static bool write_row(writer *base, const row *result) {
    gdal_writer *self = (gdal_writer *)base;
    if (result->count == 0) {
        return true;
    }
    bool ends_chunk =
        self->chunks.file && self->layer_rows > 0 && self->layer_rows % ROWS_IN_A_KML_CHUNK == 0;
    bool ok =
        (!ends_chunk || continue_in_next_chunk(self)) && layer_writer_add(&self->current, result);
    self->layer_rows++;
    uint64_t rows = ++self->expected.rows;
    self->expected.skips_features |= self->is_faithful && rows > ROWS_ALWAYS_READ_BACK;
    if (ok && rows % ROWS_IN_A_TRANSACTION == 0) {
        ok = commit(self);
        begin(self);
    }
    return ok;
}

static bool add_table(writer *base, const plain_table *table) {
    gdal_writer *self = (gdal_writer *)base;
    const char *id_column = OGR_L_GetFIDColumn(table->native);
    char **options = *id_column ? CSLSetNameValue(NULL, "FID", id_column) : NULL;
    if (dataset_is(self->dataset, "SQLite")) {
        options = CSLSetNameValue(options, "LAUNDER", "NO");
    }
    bool ok = commit(self);
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(table->native);
    for (int i = 0; ok && i < OGR_FD_GetFieldCount(definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        if (*OGR_Fld_GetDomainName(field) &&
            !schema_copy_domain(field, self->source, self->dataset) &&
            !GDALDatasetTestCapability(self->dataset, ODsCAddFieldDomain)) {
            say("warning: %s has no place for the domain of the field '%s' of the table '%s'",
                self->request.shown, OGR_Fld_GetNameRef(field), table->name);
        }
    }
    OGRLayerH copy =
        ok ? GDALDatasetCopyLayer(self->dataset, table->native, table->name, options) : NULL;
    CSLDestroy(options);
    if (copy && GDALGetMetadata(table->native, NULL)) {
        GDALSetMetadata(copy, GDALGetMetadata(table->native, NULL), NULL);
    }
    return session_check_written(copy != NULL, self->request.shown);
}

static bool close_writer(writer *base, bool complete) {
    gdal_writer *self = (gdal_writer *)base;
    const write_request *request = &self->request;
    layer_writer_free(&self->current);
    bool ok = complete && commit(self);
    bool closed = close_dataset(self);
    closed = (!self->chunks.file || kml_chunks_close(&self->chunks)) && closed;
    if (!request->path) {
        fflush(stdout);
    }
    ok = ok && session_check_written(closed && (request->path || !ferror(stdout)), request->shown);
    if (ok && request->path) {
        ok = read_back(&self->expected, self->name, request->shown);
    } else if (ok) {
        say("warning: GDAL writes this GeoJSON itself, and may round coordinates, drop M and "
            "change "
            "the CRS; with -o, that is checked");
    }
    written_free(&self->expected);
    free(self->name);
    free(self);
    return ok;
}

/* These options make a file that is not a plain document. */
static bool writes_chunks(const write_request *request, GDALDriverH driver) {
    char **options = (char **)request->dataset_options.items;
    return driver_is(driver, "LIBKML") && !CSLFetchNameValue(options, "UPDATE_TARGETHREF") &&
           CSLPartialFindString(options, "NLC_") < 0;
}

static char *new_dataset_name(const write_request *request, GDALDriverH driver) {
    const char *path = request->path;
    if (!path) {
        return new_string("/vsistdout/");
    }
    if ((driver_is(driver, "KML") || writes_chunks(request, driver)) &&
        path_has_extension(path, "kmz")) {
        return new_string("/vsizip/{%s}/doc.kml", path);
    }
    /* The driver would write this name in any case. */
    if (driver_is(driver, "ESRI Shapefile") && path_has_extension(path, "shp")) {
        return new_string("%.*sshp", (int)(path_extension(path) - path), path);
    }
    return new_string("%s", path);
}

writer *gdal_writer_open(const write_request *request, GDALDriverH driver) {
    /* A device or a pipe is not staged, and GDAL would try to delete it. */
    if (request->path && !request->is_staged) {
        say("%s: GDAL writes only to a regular file or standard output", request->shown);
        return NULL;
    }
    char **options = driver_dataset_options(driver, request);
    char *name = new_dataset_name(request, driver);
    bool in_chunks = writes_chunks(request, driver);
    VSILFILE *joined = in_chunks ? VSIFOpenL(name, "wb") : NULL;
    GDALDatasetH dataset =
        in_chunks && !joined
            ? NULL
            : GDALCreate(driver, in_chunks ? KML_CHUNK_NAME : name, 0, 0, 0, GDT_Unknown, options);
    CSLDestroy(options);
    if (!session_check(dataset != NULL, request->shown, "cannot create it")) {
        free(name);
        return NULL;
    }
    bool is_database = driver_is(driver, "GPKG") || driver_is(driver, "SQLite") ||
                       driver_is(driver, "OpenFileGDB");
    gdal_writer *self = allocate_zeroed(sizeof *self);
    *self =
        (gdal_writer){.base = {.open_layer = open_layer,
                               .write = write_row,
                               .add_table = is_database ? add_table : NULL,
                               .close = close_writer},
                      .request = *request,
                      .name = name,
                      .dataset = dataset,
                      .chunks = {.file = joined},
                      .is_faithful = driver_is(driver, "GPKG") || driver_is(driver, "FlatGeobuf")};
    return &self->base;
}
