#include "schema.h"

#include "../../../base/message.h"
#include "../../text/text_value.h"
#include "../field_text.h"
#include "../geometry.h"
#include "../session.h"
#include "drivers.h"

#include <cpl_string.h>
#include <stdlib.h>
#include <string.h>

typedef struct builder {
    schema *made;
    GDALDatasetH dataset;
    const layer *table;
    const write_request *request;
    int own_fields; /* those that the format gives every layer, as GPX and DXF do */
} builder;

/* For formats whose layers hold one kind. Left open, a Shapefile would take its dimensions from
 * the first feature alone. */
static OGRwkbGeometryType type_of_first_batch(const builder *b) {
    unsigned kinds = b->table->part_kinds;
    if (kinds & 1U << PART_POINT) {
        b->made->gathers_points = dataset_is(b->dataset, "OpenFileGDB");
        return dataset_is(b->dataset, "GPX") ? wkbPoint
               : b->made->gathers_points     ? wkbMultiPoint
                                             : wkbUnknown;
    }
    return kinds & 1U << PART_SHELL ? wkbMultiPolygon : wkbMultiLineString;
}

/* FlatGeobuf stores Z and M only if the layer declares them, which many inputs do not. */
static OGRwkbGeometryType geometry_type(const builder *b) {
    const layer *table = b->table;
    OGRwkbGeometryType type = table->native               ? OGR_L_GetGeomType(table->native)
                              : table->segment_dimensions ? wkbLineString
                              : table->point_dimensions   ? wkbPoint
                                                          : wkbUnknown;
    OGRwkbGeometryType flat = geometry_clipped_type(type, b->request->outlines);
    bool takes_any = !dataset_is(b->dataset, "ESRI Shapefile") && !dataset_is(b->dataset, "GPX") &&
                     !dataset_is(b->dataset, "OpenFileGDB") && !dataset_is(b->dataset, "netCDF") &&
                     !dataset_is(b->dataset, "WAsP") && !dataset_is(b->dataset, "Geoconcept");
    flat = flat == wkbUnknown && !takes_any ? type_of_first_batch(b) : flat;
    b->made->splits_members |=
        dataset_is(b->dataset, "GPX") && (flat == wkbMultiPoint || flat == wkbPoint);
    if (b->made->splits_members && flat >= wkbMultiPoint) {
        flat -= wkbMultiPoint - wkbPoint;
    }
    bool holds_m = GDALDatasetTestCapability(b->dataset, ODsCMeasuredGeometries);
    return OGR_GT_SetModifier(flat, OGR_GT_HasZ(type) || table->has_z,
                              holds_m && (OGR_GT_HasM(type) || table->has_m));
}

/* GDAL shows these settings of every KML placemark as fields. As data they would only clutter. */
static bool is_kml_setting(const builder *b, const char *name) {
    return dataset_is(b->dataset, "KML") && dataset_is(b->table->native_dataset, "LIBKML") &&
           (EQUAL(name, "tessellate") || EQUAL(name, "extrude") || EQUAL(name, "visibility"));
}

/* Most formats do not tell names apart by their letter case, as GeoJSON and CSV do. */
static void make_name_free(const builder *b, OGRFieldDefnH field) {
    OGRFeatureDefnH created = OGR_L_GetLayerDefn(b->made->layer);
    const char *wanted = OGR_Fld_GetNameRef(field);
    if (OGR_FD_GetFieldIndex(created, wanted) < b->own_fields ||
        dataset_is(b->dataset, "GeoJSON") || dataset_is(b->dataset, "GeoJSONSeq")) {
        return;
    }
    char *name = NULL;
    for (int number = 2; !name || OGR_FD_GetFieldIndex(created, name) >= 0; number++) {
        free(name);
        char *numbered = new_string("%s_%d", wanted, number);
        name = layer_unused_name(b->table, numbered);
        free(numbered);
    }
    say("warning: the name '%s' is taken in %s, so that field is written as '%s'", wanted,
        b->request->shown, name);
    OGR_Fld_SetName(field, name);
    free(name);
}

/* Takes ownership of the field. A driver may shorten its name, or change its type. */
static bool add_slot(const builder *b, slot added, OGRFieldDefnH field) {
    OGRLayerH target = b->made->layer;
    make_name_free(b, field);
    const char *name = OGR_Fld_GetNameRef(field);
    int count = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(target));
    added.field = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(target), name);
    bool ok = true;
    if (added.field < 0 || added.field >= b->own_fields) {
        bool wanted = OGR_L_TestCapability(target, OLCCreateField) && !is_kml_setting(b, name);
        ok = !wanted ||
             session_check(OGR_L_CreateField(target, field, true) == OGRERR_NONE &&
                               OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(target)) == count + 1,
                           name, "the output cannot hold this field (see --select)");
        added.field = wanted && ok ? count : -1;
    }
    if (added.field >= 0) {
        OGRFieldDefnH created = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(target), added.field);
        /* These two drivers say it themselves. */
        if (!EQUAL(name, OGR_Fld_GetNameRef(created)) &&
            !dataset_is(b->dataset, "ESRI Shapefile") && !dataset_is(b->dataset, "OpenFileGDB")) {
            say("warning: %s names the field '%s' as '%s'", b->request->shown, name,
                OGR_Fld_GetNameRef(created));
        }
        name = OGR_Fld_GetNameRef(created);
        added.as_text = OGR_Fld_GetType(created) == OFTString;
    }
    added.name = new_string("%s", name);
    b->made->slots[b->made->slot_count++] = added;
    OGR_Fld_Destroy(field);
    return ok;
}

bool schema_copy_domain(OGRFieldDefnH field, GDALDatasetH from, GDALDatasetH to) {
    const char *name = OGR_Fld_GetDomainName(field);
    OGRFieldDomainH domain = *name ? GDALDatasetGetFieldDomain(from, name) : NULL;
    if (!domain || !GDALDatasetTestCapability(to, ODsCAddFieldDomain)) {
        return false;
    }
    bool is_there =
        GDALDatasetGetFieldDomain(to, name) || GDALDatasetAddFieldDomain(to, domain, NULL);
    if (!is_there) {
        say("warning: the output cannot hold the domain '%s' of the field '%s'", name,
            OGR_Fld_GetNameRef(field));
    }
    return is_there;
}

static OGRFieldDefnH copy_field(OGRFieldDefnH original, bool may_be_unique) {
    OGRFieldDefnH copy = OGR_Fld_Create(OGR_Fld_GetNameRef(original), OGR_Fld_GetType(original));
    OGR_Fld_SetSubType(copy, OGR_Fld_GetSubType(original));
    OGR_Fld_SetWidth(copy, OGR_Fld_GetWidth(original));
    OGR_Fld_SetPrecision(copy, OGR_Fld_GetPrecision(original));
    OGR_Fld_SetNullable(copy, OGR_Fld_IsNullable(original));
    OGR_Fld_SetUnique(copy, may_be_unique && OGR_Fld_IsUnique(original));
    OGR_Fld_SetDefault(copy, OGR_Fld_GetDefault(original));
    OGR_Fld_SetAlternativeName(copy, OGR_Fld_GetAlternativeNameRef(original));
    return copy;
}

static OGRFieldDefnH new_field(const builder *b, const layer *table, const column *heading) {
    OGRFieldDefnH original = table->native ? OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(table->native),
                                                                 (int)(heading - table->columns))
                                           : NULL;
    OGRFieldType type = original ? OGR_Fld_GetType(original) : field_type_for(heading->type);
    OGRFieldType held = driver_field_type(GDALGetDatasetDriver(b->dataset), type);
    if (original && held == type) {
        OGRFieldDefnH copy = copy_field(original, !repeats_features(b->request));
        OGR_Fld_SetName(copy, heading->name);
        if (schema_copy_domain(original, table->native_dataset, b->dataset)) {
            OGR_Fld_SetDomainName(copy, OGR_Fld_GetDomainName(original));
        }
        return copy;
    }
    OGRFieldDefnH field = OGR_Fld_Create(*heading->name ? heading->name : "unnamed", held);
    OGR_Fld_SetSubType(field, field_type_is_list(type)         ? OFSTJSON
                              : heading->type == VALUE_BOOLEAN ? OFSTBoolean
                                                               : OFSTNone);
    return field;
}

static bool add_carried_fields(const builder *b, const layer *table, int *copied) {
    schema *made = b->made;
    for (size_t i = 0; i < table->column_count; i++) {
        const column *heading = &table->columns[i];
        copied[i] = -1;
        if (heading->role != COLUMN_CARRIED) {
            continue;
        }
        if (!add_slot(b, (slot){.heading = heading, .of_zone = table == made->zones},
                      new_field(b, table, heading))) {
            return false;
        }
        slot *added = &made->slots[made->slot_count - 1];
        if (table->native) {
            OGRFieldDefnH original = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(table->native), (int)i);
            added->as_text &= OGR_Fld_GetType(original) != OFTString;
            copied[i] = added->as_text ? -1 : added->field;
        }
    }
    return true;
}

static bool add_label_fields(const builder *b) {
    bool ok = true;
    for (label which = 0; ok && which < LABEL_COUNT; which++) {
        char *name = label_new_name(which, b->table, b->request);
        /* A drawing format such as DXF does without `line`, which is no part of the input. */
        if (name && (which != LABEL_LINE || OGR_L_TestCapability(b->made->layer, OLCCreateField))) {
            OGRFieldType type = which == LABEL_SIDE ? OFTString
                                : which <= LABEL_ID ? OFTInteger64
                                                    : OFTInteger;
            type = driver_field_type(GDALGetDatasetDriver(b->dataset), type);
            ok = add_slot(b, (slot){.which = which}, OGR_Fld_Create(name, type));
        }
        free(name);
    }
    return ok;
}

/* Spreadsheet drivers drop every geometry in silence, and PCIDSK every MultiLineString. */
static bool check_holds_geometry(const builder *b) {
    return (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(b->made->layer)) > 0 &&
            !dataset_is(b->dataset, "PCIDSK")) ||
           FAIL("%s: this format has no place for the geometry; a GeoPackage or a CSV file has",
                b->request->shown);
}

static void set_metadata(GDALMajorObjectH target, char **items) {
    if (CSLCount(items) > 0) {
        GDALSetMetadata(target, items, NULL);
    }
    CSLDestroy(items);
}

/* Only a GeoPackage has metadata apart from that of its layers. */
static void copy_metadata(const builder *b) {
    GDALDatasetH source = b->table->native_dataset;
    bool apart = dataset_is(b->dataset, "GPKG");
    set_metadata(b->made->layer, metadata_new(apart ? NULL : source, b->table->native));
    set_metadata(b->dataset, metadata_new(apart ? source : NULL, NULL));
}

bool schema_create(schema *made, GDALDatasetH dataset, const layer *table, OGRSpatialReferenceH crs,
                   const write_request *request) {
    GDALDriverH driver = GDALGetDatasetDriver(dataset);
    const layer *zones = request->zones;
    size_t zone_columns = zones ? zones->column_count : 0;
    *made = (schema){
        .zones = zones,
        .copied_of_zone = resize(NULL, zone_columns, sizeof(int)),
        .slots = resize(NULL, table->column_count + LABEL_COUNT + zone_columns, sizeof(slot)),
        .copied = resize(NULL, table->column_count, sizeof(int)),
        .keeps_ids = table->has_ids && !repeats_features(request) && driver_keeps_ids(driver),
        .splits_members = driver_is(driver, "GeoRSS") || driver_is(driver, "WAsP") ||
                          driver_is(driver, "Selafin") ||
                          (driver_is(driver, "GPX") && dataset_is(table->native_dataset, "GPX") &&
                           strcmp(table->name, "routes") == 0)};
    builder b = {made, dataset, table, request, 0};
    char **options = driver_layer_options(driver, table, request, made->keeps_ids);
    made->layer = GDALDatasetCreateLayer(dataset, table->name, crs, geometry_type(&b), options);
    CSLDestroy(options);
    if (!session_check(made->layer != NULL, request->shown, "cannot create the layer")) {
        return false;
    }
    b.own_fields = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(made->layer));
    copy_metadata(&b);
    return check_holds_geometry(&b) && text_names_are_utf8(table) &&
           add_carried_fields(&b, table, made->copied) && add_label_fields(&b) &&
           (!zones ||
            (text_names_are_utf8(zones) && add_carried_fields(&b, zones, made->copied_of_zone)));
}

void schema_free(schema *made) {
    for (size_t i = 0; i < made->slot_count; i++) {
        free(made->slots[i].name);
    }
    free(made->slots);
    free(made->copied);
    free(made->copied_of_zone);
    *made = (schema){0};
}
