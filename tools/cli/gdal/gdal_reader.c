#include "gdal_reader.h"

#include "base/message.h"
#include "base/number.h"
#include "base/path.h"
#include "crs.h"
#include "geometry.h"
#include "session.h"

#include <cpl_string.h>
#include <gdal.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct gdal_reader {
    reader base;
    read_request request;
    GDALDatasetH dataset;
    OGRLayerH *chosen;
    int64_t expected, seen; /* features of the open layer; `expected` is negative if unknown */
    bool ended, warned_of_curves;
} gdal_reader;

static void add_value(OGRFeatureH source, int field, batch *lines) {
    OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(source, field);
    OGRFieldType type = OGR_Fld_GetType(definition);
    /* GDAL's own text has only 15 digits. */
    if (type == OFTReal && OGR_F_IsFieldSetAndNotNull(source, field)) {
        char text[NUMBER_MAX_LENGTH];
        bool narrow = OGR_Fld_GetSubType(definition) == OFSTFloat32;
        double value = OGR_F_GetFieldAsDouble(source, field);
        batch_add_value(lines, text,
                        number_print(text, value, narrow ? SIMDCLIP_F32 : SIMDCLIP_F64));
        return;
    }
    size_t start = lines->values.size;
    const char *text = OGR_F_GetFieldAsString(source, field);
    batch_add_value(lines, text, strlen(text));
    for (char *c = lines->values.data + start; (type == OFTDate || type == OFTDateTime) && *c;
         c++) {
        if (*c == '/') {
            *c = '-';
        }
    }
}

static bool add_geometry(gdal_reader *self, OGRGeometryH geometry, int64_t id, batch *lines) {
    OGRGeometryH linear = NULL;
    if (OGR_G_HasCurveGeometry(geometry, false)) {
        if (!self->warned_of_curves && OGR_G_HasCurveGeometry(geometry, true)) {
            say("warning: %s%" PRId64 ": curves are turned into straight segments",
                self->base.layer.place, id);
            self->warned_of_curves = true;
        }
        geometry = linear = OGR_G_GetLinearGeometry(geometry, 0, NULL);
    }
    bool ok = geometry && geometry_to_parts(geometry, lines);
    OGR_G_DestroyGeometry(linear);
    return ok || FAIL("%s%" PRId64 ": the geometry is unreadable, or nests deeper than the limit "
                      "of %d",
                      self->base.layer.place, id, MAX_NESTING);
}

/* Takes ownership of the feature. */
static bool add_feature(gdal_reader *self, OGRFeatureH source, batch *lines) {
    feature *item = batch_add_feature(lines, OGR_F_GetFID(source));
    OGRGeometryH geometry = OGR_F_GetGeometryRef(source);
    bool ok = !geometry || add_geometry(self, geometry, item->place, lines);
    if (self->request.keep_native) {
        /* The type that is written, so that a line kept whole can be passed on. */
        if (geometry && OGR_GT_Flatten(OGR_G_GetGeometryType(geometry)) == wkbLineString) {
            OGR_F_SetGeometryDirectly(source,
                                      OGR_G_ForceToMultiLineString(OGR_F_StealGeometry(source)));
        }
        item->native = source;
        return ok;
    }
    for (int i = 0; !self->request.is_mask && i < OGR_F_GetFieldCount(source); i++) {
        add_value(source, i, lines);
    }
    OGR_F_Destroy(source);
    return ok;
}

static bool check_end(gdal_reader *self) {
    /* Cut between two features, such a file reads without an error. */
    bool count_is_exact = driver_is(GDALGetDatasetDriver(self->dataset), "FlatGeobuf");
    self->ended = true;
    return !count_is_exact || self->seen >= self->expected ||
           FAIL("%s: the file is truncated: it has %" PRId64 " of its %" PRId64 " features",
                self->request.path, self->seen, self->expected);
}

static bool report_unreadable(const gdal_reader *self) {
    const char *name = self->base.layer.name;
    /* A database checks its filter only at the first read. */
    char *action =
        self->request.where && self->seen == 0
            ? new_string("cannot apply the filter \"%s\" to layer '%s'", self->request.where, name)
            : new_string("layer '%s' is unreadable after %" PRId64 " features", name, self->seen);
    session_check(false, self->request.path, action);
    free(action);
    return false;
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    gdal_reader *self = (gdal_reader *)base;
    bool ok = true;
    while (ok && !self->ended && !batch_is_full(lines, vertex_limit)) {
        OGRFeatureH source = OGR_L_GetNextFeature(base->layer.native);
        if (session_has_error()) {
            OGR_F_Destroy(source);
            return report_unreadable(self);
        }
        self->seen += source != NULL;
        ok = source ? add_feature(self, source, lines) : check_end(self);
    }
    lines->progress = self->expected > 0 ? (double)self->seen / (double)self->expected : -1;
    return ok;
}

static bool open_layer(reader *base, size_t index) {
    gdal_reader *self = (gdal_reader *)base;
    OGRLayerH source = self->chosen[index];
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source);
    layer *table = &base->layer;
    layer_clear(table);
    table->native = source;
    table->native_dataset = self->dataset;
    table->name = new_string("%s", OGR_L_GetName(source));
    table->place = new_string("%s: layer '%s', feature ", self->request.path, table->name);
    table->crs = crs_new_text(OGR_L_GetSpatialRef(source));
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
        const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i));
        layer_add_column(table, new_string("%s", name), COLUMN_CARRIED);
    }
    layer_add_column(table, layer_unused_name(table, "wkt"), COLUMN_GEOMETRY);
    if (OGR_FD_GetGeomFieldCount(definition) > 1) {
        say("warning: %s: layer '%s' has several geometry columns; only the first is kept",
            self->request.path, table->name);
    }
    OGREnvelope box;
    if (OGR_L_TestCapability(source, OLCFastGetExtent) &&
        OGR_L_GetExtent(source, &box, false) == OGRERR_NONE) {
        table->has_extent = true;
        memcpy(table->extent, (double[]){box.MinX, box.MinY, box.MaxX, box.MaxY},
               sizeof table->extent);
    }
    const char *where = self->request.where;
    bool filtered = !where || OGR_L_SetAttributeFilter(source, where) == OGRERR_NONE;
    bool countable = !where && OGR_L_TestCapability(source, OLCFastFeatureCount);
    self->expected = countable ? OGR_L_GetFeatureCount(source, false) : -1;
    self->seen = 0;
    self->ended = false;
    OGR_L_ResetReading(source);
    return session_check(filtered, self->request.path,
                         filtered ? "cannot read a layer" : "cannot apply the filter");
}

static bool refuse_layer(const gdal_reader *self, const char *name) {
    bytes names = {0};
    for (int i = 0; i < GDALDatasetGetLayerCount(self->dataset); i++) {
        bytes_add_string(&names, i ? ", " : "");
        bytes_add_string(&names, OGR_L_GetName(GDALDatasetGetLayer(self->dataset, i)));
    }
    say("%s: no layer '%s'; it has: %s", self->request.path, name, bytes_string(&names));
    free(names.data);
    return false;
}

static bool choose_layers(gdal_reader *self) {
    string_list names = self->request.layers;
    size_t count = names.count ? names.count : (size_t)GDALDatasetGetLayerCount(self->dataset);
    self->chosen = resize(NULL, count, sizeof(OGRLayerH));
    for (size_t i = 0; i < count; i++) {
        OGRLayerH source = names.count ? GDALDatasetGetLayerByName(self->dataset, names.items[i])
                                       : GDALDatasetGetLayer(self->dataset, (int)i);
        if (!source) {
            return refuse_layer(self, names.count ? names.items[i] : "");
        }
        if (OGR_L_GetGeomType(source) == wkbNone) {
            say("warning: %s: layer '%s' has no geometry, and is left out", self->request.path,
                OGR_L_GetName(source));
        } else {
            self->chosen[self->base.layer_count++] = source;
        }
    }
    return self->base.layer_count > 0 || FAIL("%s: no layer with geometry", self->request.path);
}

static bool open_dataset(gdal_reader *self) {
    const read_request *request = &self->request;
    GDALDriverH driver = GDALIdentifyDriverEx(request->path, GDAL_OF_VECTOR, NULL, NULL);
    char **options = NULL;
    if (request->encoding) {
        options = CSLSetNameValue(options, "ENCODING", request->encoding);
    }
    /* Carries the ids and foreign members of features. */
    if (request->keep_native && driver_is(driver, "GeoJSON")) {
        options = CSLSetNameValue(options, "NATIVE_DATA", "YES");
    }
    self->dataset = GDALOpenEx(request->path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL,
                               (const char *const *)options, NULL);
    CSLDestroy(options);
    return session_check(self->dataset != NULL, request->path, "cannot open it");
}

/* An input may be several files, as a Shapefile or a folder is. */
static void check_output_is_apart(const gdal_reader *self) {
    const char *output = self->request.output_path;
    char **files = output ? GDALGetFileList(self->dataset) : NULL;
    for (char **file = files; file && *file; file++) {
        if (path_is_same_file(output, *file)) {
            exit_for_usage("%s is a file of the input %s", output, self->request.path);
        }
    }
    CSLDestroy(files);
}

static void close_reader(reader *base) {
    gdal_reader *self = (gdal_reader *)base;
    if (self->dataset) {
        GDALClose(self->dataset);
    }
    session_forget_error();
    layer_clear(&base->layer);
    free((void *)self->chosen);
    free(self);
}

static void release_feature(void *native) { OGR_F_Destroy(native); }

reader *gdal_reader_open(const read_request *request) {
    gdal_reader *self = allocate_zeroed(sizeof *self);
    self->base = (reader){.open_layer = open_layer,
                          .read = read_batch,
                          .release_native = release_feature,
                          .close = close_reader};
    self->request = *request;
    if (!open_dataset(self) || !choose_layers(self)) {
        close_reader(&self->base);
        return NULL;
    }
    check_output_is_apart(self);
    return &self->base;
}
