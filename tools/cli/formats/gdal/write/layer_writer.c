#include "layer_writer.h"

#include "../../../base/message.h"
#include "../field_text.h"
#include "../session.h"
#include "values.h"

#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool layer_writer_open(layer_writer *self, GDALDatasetH dataset, const layer *table,
                       OGRSpatialReferenceH crs, const write_request *request, written *expected) {
    bool is_shapefile = dataset_is(dataset, "ESRI Shapefile");
    *self = (layer_writer){.request = request,
                           .table = table,
                           .dataset = dataset,
                           .expected = expected,
                           .highest_id = INT64_MIN,
                           .has_one_type = is_shapefile || dataset_is(dataset, "FlatGeobuf")};
    schema *fields = &self->fields;
    if (!schema_create(fields, dataset, table, crs, request)) {
        return false;
    }
    self->target = OGR_F_Create(OGR_L_GetLayerDefn(fields->layer));
    self->measures =
        (measure_rule){is_shapefile ? -DBL_MAX : NAN,
                       self->has_one_type && OGR_GT_HasM(OGR_L_GetGeomType(fields->layer))};
    expected->skips_ids |= !fields->keeps_ids;
    self->digest_places = resize(NULL, fields->slot_count, sizeof(size_t));
    for (size_t i = 0; i < fields->slot_count; i++) {
        /* A drawing numbers and classifies its entities anew. */
        const char *name = fields->slots[i].name;
        bool renewed = dataset_is(dataset, "DXF") &&
                       (strcmp(name, "EntityHandle") == 0 || strcmp(name, "SubClasses") == 0);
        self->digest_places[i] = renewed ? SIZE_MAX : digest_field(&expected->features, name);
    }
    return true;
}

/* GeoJSON may repeat an id, and a geodatabase takes only positive ones of 32 bits. */
static bool is_free_id(const layer_writer *self, int64_t id) {
    if (dataset_is(self->dataset, "OpenFileGDB") && (id < 1 || id > INT32_MAX)) {
        return false;
    }
    if (id > self->highest_id || !OGR_L_TestCapability(self->fields.layer, OLCRandomWrite)) {
        return id != OGRNullFID;
    }
    OGRFeatureH earlier = OGR_L_GetFeature(self->fields.layer, id);
    OGR_F_Destroy(earlier);
    return !earlier && id != OGRNullFID;
}

static int64_t choose_id(layer_writer *self, const feature *item) {
    if (!self->fields.keeps_ids) {
        return OGRNullFID;
    }
    bool is_kept = !item->lacks_id && is_free_id(self, item->place);
    self->expected->skips_ids |= !is_kept;
    if (!is_kept && !item->lacks_id && !self->warned_of_ids) {
        say("warning: %s%" PRId64 ": this id is taken, or %s cannot hold it, so the feature gets "
            "another; --id-column=NAME makes the ids a field",
            self->table->place, item->place, self->request->shown);
        self->warned_of_ids = true;
    }
    return is_kept ? item->place : OGRNullFID;
}

static void count_feature(layer_writer *self, const row *result) {
    digest *counted = &self->expected->features;
    if (!self->expected->skips_features) {
        digest_add_feature(counted, self->target);
        digest_add_id(counted, OGR_F_GetFID(self->target));
        values_count(counted, self->digest_places, self->target, &self->fields, self->table,
                     result);
    }
}

/* Borrows the input's geometry, so that copying the fields does not copy it too, and so that a
 * feature that is kept whole is passed on as it is. */
static bool create_feature(layer_writer *self, const row *result) {
    const feature *item = result->feature;
    OGRGeometryH original = item->native ? OGR_F_StealGeometry(item->native) : NULL;
    bool passed_on =
        original && result->whole && self->request->type == SIMDCLIP_F64 && !item->has_m &&
        !self->measures.required && !self->fields.splits_members && !self->fields.gathers_points &&
        result->shape != ROW_MIXED &&
        OGR_GT_Flatten(OGR_G_GetGeometryType(original)) == geometry_type_of_row(result);
    bool ok = values_set(self->target, &self->fields, self->table, result, &self->scratch);
    OGR_F_SetGeometryDirectly(self->target,
                              passed_on ? original
                              : self->fields.splits_members
                                  ? geometry_from_member(result, 0, result->count, &self->measures)
                                  : geometry_from_row(result, &self->measures));
    if (self->fields.gathers_points && result->shape == ROW_POINT) {
        OGRGeometryH point = OGR_F_StealGeometry(self->target);
        OGR_F_SetGeometryDirectly(self->target, OGR_G_ForceToMultiPoint(point));
    }
    OGR_F_SetFID(self->target, choose_id(self, item));
    count_feature(self, result);
    errno = 0;
    ok = ok &&
         session_check_written(OGR_L_CreateFeature(self->fields.layer, self->target) == OGRERR_NONE,
                               self->request->shown);
    int64_t id = OGR_F_GetFID(self->target);
    self->highest_id = id > self->highest_id ? id : self->highest_id;
    if (original) {
        OGR_F_SetGeometryDirectly(item->native,
                                  passed_on ? OGR_F_StealGeometry(self->target) : original);
    }
    return ok;
}

/* The first feature may have set a Shapefile's type. */
static bool check_dimensions(layer_writer *self, const feature *item) {
    OGRwkbGeometryType type = OGR_L_GetGeomType(self->fields.layer);
    if ((item->has_z && !OGR_GT_HasZ(type)) || (item->has_m && !OGR_GT_HasM(type))) {
        return FAIL("%s%" PRId64 ": it has Z or M, which the features before it lack, and %s "
                    "cannot mix them; a GeoPackage can",
                    self->table->place, item->place, self->request->shown);
    }
    if (!item->has_z && OGR_GT_HasZ(type) && !self->warned_of_flat) {
        say("warning: %s%" PRId64 ": it has no Z, which other features have, so %s gives it 0",
            self->table->place, item->place, self->request->shown);
        self->warned_of_flat = true;
    }
    return true;
}

static part_kind kind_of_type(OGRwkbGeometryType type) {
    OGRwkbGeometryType clipped = geometry_clipped_type(type, false);
    return clipped == wkbMultiPolygon      ? PART_SHELL
           : clipped == wkbMultiLineString ? PART_LINE
                                           : PART_POINT;
}

static bool check_kinds(const layer_writer *self, const row *result) {
    OGRwkbGeometryType type = OGR_L_GetGeomType(self->fields.layer);
    bool is_open = OGR_GT_Flatten(type) == wkbUnknown;
    if (is_open && !dataset_is(self->dataset, "ESRI Shapefile")) {
        return true;
    }
    part_kind kind = is_open ? row_piece(result, 0).kind : kind_of_type(type);
    for (size_t i = 0; i < result->count; i = row_member_end(result, i)) {
        if (row_piece(result, i).kind != kind) {
            return FAIL("%s%" PRId64 ": a layer of %s holds either points, lines or polygons; "
                        "GeoPackage and GeoJSON can mix them",
                        self->table->place, result->feature->place, self->request->shown);
        }
    }
    return true;
}

bool layer_writer_add(layer_writer *self, const row *result) {
    if (result->feature->native) {
        native_text_check(self->table, result->feature, &self->warned_of_encoding);
    }
    if (result->zones && row_of_zone(result).feature->native) {
        native_text_check(self->request->zones, row_of_zone(result).feature,
                          &self->warned_of_encoding);
    }
    bool ok = !self->has_one_type || check_kinds(self, result);
    row piece = *result;
    for (size_t begin = 0; ok && begin < result->count; begin += piece.count) {
        piece.chosen = result->chosen + begin;
        piece.count =
            self->fields.splits_members ? row_member_end(result, begin) - begin : result->count;
        ok = create_feature(self, &piece);
    }
    return ok && (!self->has_one_type || check_dimensions(self, result->feature));
}

void layer_writer_free(layer_writer *self) {
    OGR_F_Destroy(self->target);
    schema_free(&self->fields);
    free(self->digest_places);
    free(self->scratch.data);
    *self = (layer_writer){0};
}
