#include "gdal_writer.h"

#include "base/message.h"
#include "base/path.h"
#include "base/utf8.h"
#include "geometry.h"
#include "schema.h"
#include "session.h"

#include <cpl_string.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ROWS_IN_A_TRANSACTION = 100000 };

typedef struct gdal_writer {
    writer base;
    write_request request;
    GDALDatasetH dataset;
    const layer *table;
    schema fields;
    OGRFeatureH target; /* used again for each row */
    bool in_transaction, has_fixed_dimensions, stores_m, warned_of_loss, warned_of_encoding;
    uint64_t rows;
} gdal_writer;

/* Some drivers, GeoJSON among them, ignore a failed write; it then shows only in errno, which the
 * caller has cleared. */
static bool check_written(const gdal_writer *self, bool succeeded) {
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO || errno == EPIPE) {
        session_forget_error();
        return FAIL("%s: %s", self->request.shown, strerror(errno));
    }
    return session_check(succeeded, self->request.shown, "cannot write");
}

static bool commit(gdal_writer *self) {
    errno = 0;
    bool ok = !self->in_transaction || GDALDatasetCommitTransaction(self->dataset) == OGRERR_NONE;
    self->in_transaction = false;
    return check_written(self, ok);
}

static void begin(gdal_writer *self) {
    self->in_transaction = GDALDatasetTestCapability(self->dataset, ODsCTransactions) &&
                           GDALDatasetStartTransaction(self->dataset, false) == OGRERR_NONE;
}

static void end_layer(gdal_writer *self) {
    OGR_F_Destroy(self->target);
    free(self->fields.carried);
    self->target = NULL;
    self->fields = (schema){0};
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    gdal_writer *self = (gdal_writer *)base;
    (void)frame;
    end_layer(self);
    self->table = table;
    if (!commit(self) || !schema_create(&self->fields, self->dataset, table, &self->request)) {
        return false;
    }
    self->target = OGR_F_Create(OGR_L_GetLayerDefn(self->fields.layer));
    self->stores_m = OGR_L_TestCapability(self->fields.layer, OLCMeasuredGeometries);
    begin(self);
    return true;
}

static bool set_text_fields(gdal_writer *self, const row *result) {
    size_t offset = result->feature->values;
    for (size_t i = 0; i < self->fields.carried_count; i++) {
        const char *value = result->lines->values.data + offset;
        if (!utf8_is_valid(value)) {
            return FAIL("%s%" PRId64 ": the text is not UTF-8; name its code page with --encoding",
                        self->table->place, result->feature->place);
        }
        OGR_F_SetFieldString(self->target, self->fields.carried[i], value);
        offset += strlen(value) + 1;
    }
    return true;
}

static void check_encoding(gdal_writer *self, const row *result) {
    OGRFeatureH source = result->feature->native;
    for (int i = 0; !self->warned_of_encoding && i < OGR_F_GetFieldCount(source); i++) {
        if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(source, i)) == OFTString &&
            !utf8_is_valid(OGR_F_GetFieldAsString(source, i))) {
            say("warning: %s%" PRId64 ": the text is not UTF-8 and is copied as it is; name its "
                "code page with --encoding",
                self->table->place, result->feature->place);
            self->warned_of_encoding = true;
        }
    }
}

static void set_label(const gdal_writer *self, int field, int64_t value) {
    if (field >= 0) {
        OGR_F_SetFieldInteger64(self->target, field, value);
    }
}

static bool set_fields(gdal_writer *self, const row *result) {
    const schema *fields = &self->fields;
    const feature *item = result->feature;
    if (item->native) {
        check_encoding(self, result);
        OGR_F_SetFromWithMap(self->target, item->native, true, fields->carried);
    } else if (!set_text_fields(self, result)) {
        return false;
    }
    OGR_F_SetFID(self->target, fields->keeps_ids ? item->place : OGRNullFID);
    set_label(self, fields->line, (int64_t)result->number);
    set_label(self, fields->source_id, item->place);
    set_label(self, fields->tile_column, (int64_t)result->tile_column);
    set_label(self, fields->tile_row, (int64_t)result->tile_row);
    if (fields->side >= 0) {
        OGR_F_SetFieldString(self->target, fields->side, row_side(result));
    }
    return true;
}

/* Borrows the input's geometry, so that copying the fields does not copy it too, and so that a
 * line that is kept whole is passed on as it is. */
static bool create_feature(gdal_writer *self, const row *result) {
    OGRFeatureH source = result->feature->native;
    OGRGeometryH original = source ? OGR_F_StealGeometry(source) : NULL;
    bool passed_on = original && result->whole && self->request.type == SIMDCLIP_F64 &&
                     OGR_GT_Flatten(OGR_G_GetGeometryType(original)) == wkbMultiLineString;
    bool ok = set_fields(self, result);
    OGR_F_SetGeometryDirectly(self->target, passed_on ? original : geometry_from_row(result));
    errno = 0;
    ok = ok &&
         check_written(self, OGR_L_CreateFeature(self->fields.layer, self->target) == OGRERR_NONE);
    if (original) {
        OGR_F_SetGeometryDirectly(source, passed_on ? OGR_F_StealGeometry(self->target) : original);
    }
    return ok;
}

static bool check_dimensions(gdal_writer *self, const feature *item) {
    /* The first feature may have set a Shapefile's type. */
    OGRwkbGeometryType type =
        self->has_fixed_dimensions ? OGR_L_GetGeomType(self->fields.layer) : wkbPointZM;
    if ((item->has_z && !OGR_GT_HasZ(type)) || (item->has_m && !OGR_GT_HasM(type))) {
        return FAIL("%s%" PRId64 ": it has Z or M, which the features before it lack, and %s "
                    "cannot mix them; a GeoPackage can",
                    self->table->place, item->place, self->request.shown);
    }
    if (item->has_m && !self->stores_m && !self->warned_of_loss) {
        say("warning: %s%" PRId64 ": %s has no place for M values", self->table->place, item->place,
            self->request.shown);
        self->warned_of_loss = true;
    }
    return true;
}

static bool write_row(writer *base, const row *result) {
    gdal_writer *self = (gdal_writer *)base;
    if (result->count == 0) {
        return true;
    }
    bool ok = create_feature(self, result) && check_dimensions(self, result->feature);
    if (ok && ++self->rows % ROWS_IN_A_TRANSACTION == 0) {
        ok = commit(self);
        begin(self);
    }
    return ok;
}

static bool close_writer(writer *base, bool complete) {
    gdal_writer *self = (gdal_writer *)base;
    end_layer(self);
    bool ok = complete && commit(self);
    errno = 0;
    GDALClose(self->dataset);
    if (!self->request.path) {
        fflush(stdout);
    }
    ok = ok && check_written(self, self->request.path || !ferror(stdout));
    free(self);
    return ok;
}

static bool has_item(GDALDriverH driver, const char *key) {
    return GDALGetMetadataItem(driver, key, NULL) != NULL;
}

static bool creates_vectors(GDALDriverH driver) {
    return driver && has_item(driver, GDAL_DCAP_VECTOR) && has_item(driver, GDAL_DCAP_CREATE);
}

/* An extension may have two parts, as shp.zip does. */
static bool writes_name(GDALDriverH driver, const char *path) {
    const char *list = GDALGetMetadataItem(driver, GDAL_DMD_EXTENSIONS, NULL);
    char **extensions = CSLTokenizeString(list ? list : "");
    bool matches = false;
    for (const char *dot = path_base(path); !matches && (dot = strchr(dot, '.'));) {
        matches = CSLFindString(extensions, ++dot) >= 0;
    }
    CSLDestroy(extensions);
    return matches && creates_vectors(driver);
}

static GDALDriverH choose_driver(const write_request *request) {
    if (request->driver) {
        GDALDriverH named = GDALGetDriverByName(request->driver);
        if (!creates_vectors(named)) {
            exit_for_usage(
                "--format: '%s' is not csv, wkt, svg or a GDAL driver that writes vectors",
                request->driver);
        }
        return named;
    }
    for (int i = 0; i < GDALGetDriverCount(); i++) {
        if (writes_name(GDALGetDriver(i), request->shown)) {
            return GDALGetDriver(i);
        }
    }
    exit_for_usage("no format is written as .%s; name one with --format",
                   path_extension(request->shown));
}

writer *gdal_writer_open(const write_request *request) {
    GDALDriverH driver = choose_driver(request);
    const char *name = GDALGetDriverShortName(driver);
    bool is_shapefile = driver_is(driver, "ESRI Shapefile");
    if (request->layer_count > 1 &&
        (is_shapefile || !has_item(driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS))) {
        exit_for_usage("the input has %zu layers, but a %s file holds one; choose it with --layer",
                       request->layer_count, name);
    }
    if (!request->path && strncmp(name, "GeoJSON", 7) != 0) {
        exit_for_usage("%s needs a file; name one with -o", name);
    }
    /* Only a device or a pipe is not staged, and GDAL would try to delete it. */
    if (request->path && access(request->path, F_OK) == 0) {
        say("%s: GDAL writes only to a regular file or standard output", request->shown);
        return NULL;
    }
    GDALDatasetH dataset = GDALCreate(driver, request->path ? request->path : "/vsistdout/", 0, 0,
                                      0, GDT_Unknown, (char **)request->dataset_options.items);
    if (!session_check(dataset != NULL, request->shown, "cannot create it")) {
        return NULL;
    }
    gdal_writer *self = allocate_zeroed(sizeof *self);
    *self = (gdal_writer){.base = {open_layer, write_row, close_writer},
                          .request = *request,
                          .dataset = dataset,
                          .has_fixed_dimensions = is_shapefile || driver_is(driver, "FlatGeobuf")};
    return &self->base;
}
