#include "gdal_reader.h"

#include "../../../base/message.h"
#include "../crs.h"
#include "../geometry.h"
#include "../gpx/details.h"
#include "../session.h"
#include "curves.h"
#include "database_losses.h"
#include "extras.h"
#include "kml_losses.h"
#include "native.h"
#include "spatial_index.h"

#include <cpl_string.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct gdal_reader {
    reader base;
    read_request request;
    GDALDatasetH dataset;
    OGRLayerH *chosen;
    gpx_document *gpx; /* NULL for other formats */
    extras watched;
    int64_t expected, seen; /* features of the open layer; `expected` is negative if unknown */
    int64_t matching;       /* features that pass --where; known only with the index */
    int64_t last_id;        /* that the index gave */
    bool uses_index, left_index;
    bool is_interleaved; /* the layers come mixed in one stream, as in an OSM file */
    bool ended, warned_of_curves;
} gdal_reader;

static bool add_geometry(gdal_reader *self, OGRGeometryH geometry, int64_t id, batch *lines) {
    bool is_curve = OGR_G_HasCurveGeometry(geometry, false);
    if (is_curve && !self->warned_of_curves && OGR_G_HasCurveGeometry(geometry, true)) {
        say("warning: %s%" PRId64 ": curves are turned into straight segments",
            self->base.layer.place, id);
        self->warned_of_curves = true;
    }
    return (is_curve ? curves_to_parts : geometry_to_parts)(geometry, lines) ||
           FAIL("%s%" PRId64 ": the geometry is unreadable, or nests deeper than the limit of %d",
                self->base.layer.place, id, MAX_NESTING);
}

static bool add_gpx_geometry(gdal_reader *self, OGRGeometryH geometry, int64_t id, batch *lines) {
    gpx_kind kind = gpx_kind_of_layer(self->base.layer.name);
    const gpx_items *known = &self->gpx->features[kind];
    if ((uint64_t)id >= known->count) {
        return FAIL("%s%" PRId64 ": it is no child of <gpx>", self->base.layer.place, id);
    }
    if (kind == GPX_WAYPOINT) {
        return add_geometry(self, geometry, id, lines);
    }
    gpx_add_numbered_lines(self->gpx, &known->items[id], lines);
    return true;
}

/* Takes ownership of the feature. */
static bool add_feature(gdal_reader *self, OGRFeatureH source, batch *lines) {
    feature *item = batch_add_feature(lines, OGR_F_GetFID(source));
    OGRGeometryH geometry = OGR_F_GetGeometryRef(source);
    bool ok = !geometry || (self->base.layer.gpx ? add_gpx_geometry : add_geometry)(
                               self, geometry, item->place, lines);
    /* Under an index, any id up to the layer's count may be its row's number. */
    bool may_count_rows = self->uses_index && item->place >= 0 && item->place <= self->expected;
    extras_check_feature(&self->watched, source, item, may_count_rows ? item->place : self->seen);
    self->seen++;
    /* The type that is written, so that a feature kept whole can be passed on. */
    OGRwkbGeometryType type = geometry ? OGR_GT_Flatten(OGR_G_GetGeometryType(geometry)) : wkbNone;
    if (self->base.keep_native && (type == wkbLineString || type == wkbPolygon)) {
        geometry = OGR_F_StealGeometry(source);
        OGR_F_SetGeometryDirectly(source, type == wkbPolygon
                                              ? OGR_G_ForceToMultiPolygon(geometry)
                                              : OGR_G_ForceToMultiLineString(geometry));
    }
    native_attach(&self->base, &self->request, source, lines);
    return ok;
}

/* A FlatGeobuf file that is cut between two features reads without an error, and under a filter
 * the missing end of other files may never be read. So the last feature is asked for. */
static bool check_end(gdal_reader *self) {
    self->ended = true;
    self->base.passed_over =
        self->matching > self->seen ? (uint64_t)(self->matching - self->seen) : 0;
    bool count_is_exact = dataset_is(self->dataset, "FlatGeobuf");
    if (self->seen >= self->expected ||
        !(count_is_exact || dataset_is(self->dataset, "ESRI Shapefile"))) {
        return true;
    }
    OGRFeatureH last = NULL;
    if (self->request.where || self->uses_index) {
        OGR_L_SetSpatialFilter(self->base.layer.native, NULL);
        OGR_L_SetAttributeFilter(self->base.layer.native, NULL);
        last = OGR_L_GetFeature(self->base.layer.native, self->expected - 1);
        OGR_F_Destroy(last);
    }
    char *action = new_string("the file is truncated: it lacks some of its %" PRId64 " features",
                              self->expected);
    bool ok = session_check(last || !count_is_exact, self->request.path, action);
    free(action);
    return ok;
}

static void leave_index(gdal_reader *self) {
    session_forget_error();
    OGR_L_SetSpatialFilter(self->base.layer.native, NULL);
    OGR_L_SetAttributeFilter(self->base.layer.native, self->request.where);
    OGR_L_ResetReading(self->base.layer.native);
    self->left_index = true;
}

/* GDAL's filter fails on some geometries that can be clipped, such as a ring that is not closed.
 * The rest is then read without it, which also meets any real fault again. */
static OGRFeatureH next_by_index(gdal_reader *self) {
    for (;;) {
        OGRFeatureH source = OGR_L_GetNextFeature(self->base.layer.native);
        if (session_has_error() && !self->left_index) {
            leave_index(self);
        } else if (!source || !self->left_index || OGR_F_GetFID(source) > self->last_id) {
            self->last_id = source ? OGR_F_GetFID(source) : self->last_id;
            return source;
        }
        OGR_F_Destroy(source);
    }
}

static void narrow(reader *base, const double box[4], bool counts) {
    gdal_reader *self = (gdal_reader *)base;
    const char *where = self->request.where;
    if (self->expected < 0 || !index_is_of_use(&base->layer, box)) {
        return;
    }
    self->matching = !counts ? 0
                     : where ? OGR_L_GetFeatureCount(base->layer.native, true)
                             : self->expected;
    self->uses_index = true;
    self->last_id = INT64_MIN;
    if (!index_filter(&base->layer, box, where) || session_has_error()) {
        leave_index(self);
    }
    OGR_L_ResetReading(base->layer.native);
}

static OGRFeatureH next_feature(gdal_reader *self) {
    if (self->uses_index) {
        return next_by_index(self);
    }
    if (!self->is_interleaved) {
        return OGR_L_GetNextFeature(self->base.layer.native);
    }
    /* Read by layer, the driver would hold all the features of the others, and give up. */
    for (;;) {
        OGRLayerH owner = NULL;
        OGRFeatureH source = GDALDatasetGetNextFeature(self->dataset, &owner, NULL, NULL, NULL);
        if (!source || owner == self->base.layer.native) {
            return source;
        }
        OGR_F_Destroy(source);
    }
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
    if (base->lost_extras && self->seen == 0 && !self->ended) {
        database_check_layer(&base->layer, self->request.path, base->lost_extras);
    }
    bool ok = true;
    while (ok && !self->ended && !batch_is_full(lines, vertex_limit)) {
        OGRFeatureH source = next_feature(self);
        if (session_has_error()) {
            OGR_F_Destroy(source);
            return report_unreadable(self);
        }
        ok = source ? add_feature(self, source, lines) : check_end(self);
    }
    OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(base->layer.native);
    base->layer.is_in_degrees = base->layer.crs && crs && OSRIsGeographic(crs);
    bool has_total = self->expected > 0 && !self->request.where && !self->uses_index;
    lines->progress = has_total ? (double)self->seen / (double)self->expected : -1;
    return ok;
}

/* A frustum needs M for itself, and GDAL's layers of vertices are no elements of the root. */
static bool copies_gpx(const gdal_reader *self) {
    bool copies = self->base.keep_native && !(self->base.lost_extras & EXTRA_GPX) &&
                  self->request.window_dimensions < 4;
    for (size_t i = 0; i < self->base.layer_count; i++) {
        copies &= !is_gpx_vertex_layer(self->dataset, self->chosen[i]);
    }
    return copies;
}

static bool open_gpx_layer(gdal_reader *self, layer *table) {
    const char *path = self->request.path;
    if (!self->gpx && !(self->gpx = gpx_read(GDALGetDescription(self->dataset), path))) {
        return false;
    }
    if (copies_gpx(self)) {
        table->gpx = self->gpx;
        return true;
    }
    char **items = gpx_new_metadata(self->gpx);
    GDALSetMetadata(self->dataset, items, NULL);
    CSLDestroy(items);
    if (self->base.lost_extras) {
        gpx_warn_of_vertices(self->gpx, table->name, path);
    }
    return true;
}

/* Keeps the order among the layers of points, and among the others. */
static void put_points_first(gdal_reader *self) {
    for (size_t i = 0, placed = 0; i < self->base.layer_count; i++) {
        OGRLayerH source = self->chosen[i];
        OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(source));
        if ((type == wkbPoint || type == wkbMultiPoint) &&
            !is_gpx_vertex_layer(self->dataset, source)) {
            memmove((void *)&self->chosen[placed + 1], (void *)&self->chosen[placed],
                    (i - placed) * sizeof source);
            self->chosen[placed++] = source;
        }
    }
}

static bool open_layer(reader *base, size_t index) {
    gdal_reader *self = (gdal_reader *)base;
    if (index == 0 && base->lost_extras & OUTPUT_WANTS_POINTS_FIRST) {
        put_points_first(self);
    }
    if (index == 0 && base->lost_extras && self->request.layers.count == 0) {
        database_check(self->dataset, self->request.path);
    }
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
    if (dataset_is(self->dataset, "GPX") && !open_gpx_layer(self, table)) {
        return false;
    }
    bool is_kml = dataset_is(self->dataset, "LIBKML") || dataset_is(self->dataset, "KML");
    if (is_kml && index == 0 && base->lost_extras) {
        kml_warn_of_losses(self->dataset, self->request.path);
    }
    extras_open_layer(&self->watched, self->request.path, table, base->lost_extras);
    database_check_edges(table, self->request.path);
    bool countable = OGR_L_TestCapability(source, OLCFastFeatureCount);
    self->expected = countable ? OGR_L_GetFeatureCount(source, false) : -1;
    self->seen = self->matching = 0;
    self->ended = self->uses_index = self->left_index = false;
    const char *where = self->request.where;
    bool filtered = !where || OGR_L_SetAttributeFilter(source, where) == OGRERR_NONE;
    if (self->is_interleaved) {
        GDALDatasetResetReading(self->dataset);
    } else {
        OGR_L_ResetReading(source);
    }
    return session_check(filtered, self->request.path,
                         filtered ? "cannot read a layer" : "cannot apply the filter");
}

static void close_reader(reader *base) {
    gdal_reader *self = (gdal_reader *)base;
    GDALClose(self->dataset);
    session_forget_error();
    layer_clear(&base->layer);
    gpx_free(self->gpx);
    free((void *)self->chosen);
    free(base->tables);
    free(base->layer_names);
    free(self);
}

/* Spares the driver building the features of the other layers. */
static void declare_interest(const gdal_reader *self) {
    bytes command = {0};
    bytes_add_string(&command, "SET interest_layers = ");
    for (size_t i = 0; i < self->base.layer_count; i++) {
        bytes_add_string(&command, i ? "," : "");
        bytes_add_string(&command, OGR_L_GetName(self->chosen[i]));
    }
    GDALDatasetExecuteSQL(self->dataset, bytes_string(&command), NULL, NULL);
    free(command.data);
}

reader *gdal_reader_open(const layer_choice *choice, const read_request *request) {
    gdal_reader *self = allocate_zeroed(sizeof *self);
    self->base = (reader){.layer_count = choice->layer_count,
                          .tables = choice->tables,
                          .table_count = choice->table_count,
                          .open_layer = open_layer,
                          .read = read_batch,
                          .narrow = narrow,
                          .natives = &NATIVE_FEATURES,
                          .close = close_reader};
    bytes names = {0};
    for (size_t i = 0; i < choice->layer_count; i++) {
        bytes_add_item(&names, OGR_L_GetName(choice->layers[i]));
    }
    bytes_string(&names);
    self->base.layer_names = names.data;
    self->request = *request;
    self->dataset = choice->dataset;
    self->chosen = choice->layers;
    self->is_interleaved = dataset_is(self->dataset, "OSM");
    if (self->is_interleaved) {
        declare_interest(self);
    }
    return &self->base;
}
