#include "schema.h"

#include "base/message.h"
#include "base/utf8.h"
#include "crs.h"
#include "geometry.h"
#include "session.h"

#include <cpl_string.h>
#include <stdlib.h>
#include <string.h>

static bool repeats_features(const write_request *request) {
    return request->with_tile || request->with_side;
}

static bool has_id_column(const layer *table) {
    return table->native && *OGR_L_GetFIDColumn(table->native);
}

static char **with_default(char **options, const char *name, const char *value) {
    return CSLFetchNameValue(options, name) ? options : CSLSetNameValue(options, name, value);
}

static char **with_column_name(char **options, const char *option, const layer *table,
                               const char *wanted) {
    char *name = layer_unused_name(table, wanted);
    options = with_default(options, option, name);
    free(name);
    return options;
}

/* The user's options, then those without which a driver would lose data. */
static char **layer_options(GDALDatasetH dataset, const layer *table, const write_request *request,
                            bool keeps_ids) {
    char **options = CSLDuplicate((char **)request->layer_options.items);
    if (driver_is(GDALGetDatasetDriver(dataset), "ESRI Shapefile")) {
        options = with_default(options, "ENCODING", "UTF-8");
    } else if (driver_is(GDALGetDatasetDriver(dataset), "GPKG")) {
        const char *geometry = table->native ? OGR_L_GetGeometryColumn(table->native) : "";
        options = with_column_name(options, "GEOMETRY_NAME", table, *geometry ? geometry : "geom");
        options = keeps_ids ? with_default(options, "FID", OGR_L_GetFIDColumn(table->native))
                            : with_column_name(options, "FID", table, "fid");
    } else if (driver_is(GDALGetDatasetDriver(dataset), "GeoJSON") &&
               !CSLFetchNameValue(options, "COORDINATE_PRECISION") &&
               !CSLFetchBoolean(options, "RFC7946", false)) {
        options = with_default(options, "SIGNIFICANT_FIGURES", "17");
    }
    return options;
}

/* FlatGeobuf stores Z and M only if the layer declares them, which many inputs do not. */
static OGRwkbGeometryType geometry_type(GDALDatasetH dataset, const layer *table) {
    OGRwkbGeometryType type = table->native               ? OGR_L_GetGeomType(table->native)
                              : table->segment_dimensions ? wkbLineString
                                                          : wkbUnknown;
    OGRwkbGeometryType flat = geometry_clipped_type(type);
    /* Left open, a Shapefile would take its dimensions from the first feature alone. */
    if (flat == wkbUnknown && !table->has_points &&
        driver_is(GDALGetDatasetDriver(dataset), "ESRI Shapefile")) {
        flat = wkbMultiLineString;
    }
    return OGR_GT_SetModifier(flat, OGR_GT_HasZ(type) || table->has_z,
                              OGR_GT_HasM(type) || table->has_m);
}

/* The input's own object where there is one, since WKT has no coordinate epoch. */
static OGRSpatialReferenceH new_crs(const layer *table) {
    OGRSpatialReferenceH own = table->native ? OGR_L_GetSpatialRef(table->native) : NULL;
    char *text = crs_new_text(own);
    bool overridden = !text || strcmp(text, table->crs) != 0;
    free(text);
    return overridden ? crs_from_text(table->crs) : OSRClone(own);
}

/* Takes ownership of the field. Returns its index, or -1; a driver may shorten its name. */
static int add_field(const schema *made, OGRFieldDefnH field) {
    int index = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(made->layer));
    bool ok = OGR_L_CreateField(made->layer, field, true) == OGRERR_NONE &&
              OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(made->layer)) == index + 1;
    ok = session_check(ok, OGR_Fld_GetNameRef(field), "the output cannot hold this field");
    OGR_Fld_Destroy(field);
    return ok ? index : -1;
}

static void copy_domain(OGRFieldDefnH original, OGRFieldDefnH copy, GDALDatasetH from,
                        GDALDatasetH to) {
    const char *name = OGR_Fld_GetDomainName(original);
    OGRFieldDomainH domain = *name ? GDALDatasetGetFieldDomain(from, name) : NULL;
    if (domain && GDALDatasetTestCapability(to, ODsCAddFieldDomain) &&
        (GDALDatasetGetFieldDomain(to, name) || GDALDatasetAddFieldDomain(to, domain, NULL))) {
        OGR_Fld_SetDomainName(copy, name);
    }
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

static bool add_carried_fields(schema *made, GDALDatasetH dataset, const layer *table,
                               const write_request *request) {
    made->carried = resize(NULL, table->column_count, sizeof(int));
    for (size_t i = 0; i < table->column_count; i++) {
        const column *heading = &table->columns[i];
        if (heading->role != COLUMN_CARRIED) {
            continue;
        }
        OGRFieldDefnH field = NULL;
        if (table->native) {
            OGRFieldDefnH original = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(table->native), (int)i);
            field = copy_field(original, !repeats_features(request));
            copy_domain(original, field, table->native_dataset, dataset);
        } else if (utf8_is_valid(heading->name)) {
            field = OGR_Fld_Create(*heading->name ? heading->name : "unnamed", OFTString);
        } else {
            return FAIL("%s the header is not UTF-8; name its code page with --encoding",
                        table->place);
        }
        if ((made->carried[made->carried_count++] = add_field(made, field)) < 0) {
            return false;
        }
    }
    return true;
}

static bool add_label_fields(schema *made, const layer *table, const write_request *request) {
    /* A drawing format such as DXF does without `line`, which is no part of the input. */
    bool takes_fields = OGR_L_TestCapability(made->layer, OLCCreateField);
    const struct {
        const char *name;
        int *index;
        OGRFieldType type;
        bool wanted;
    } labels[] = {{"line", &made->line, OFTInteger64, table->column_count == 0 && takes_fields},
                  {"source_fid", &made->source_id, OFTInteger64,
                   has_id_column(table) && repeats_features(request)},
                  {"col", &made->tile_column, OFTInteger, request->with_tile},
                  {"row", &made->tile_row, OFTInteger, request->with_tile},
                  {"side", &made->side, OFTString, request->with_side}};
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(labels); i++) {
        char *name = layer_unused_name(table, labels[i].name);
        *labels[i].index =
            labels[i].wanted ? add_field(made, OGR_Fld_Create(name, labels[i].type)) : -1;
        ok = !labels[i].wanted || *labels[i].index >= 0;
        free(name);
    }
    return ok;
}

/* Spreadsheet drivers drop every geometry in silence, and PCIDSK every MultiLineString. */
static bool check_holds_geometry(const schema *made, GDALDatasetH dataset,
                                 const write_request *request) {
    return (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(made->layer)) > 0 &&
            !driver_is(GDALGetDatasetDriver(dataset), "PCIDSK")) ||
           FAIL("%s: this format has no place for the geometry; a GeoPackage or a CSV file has",
                request->shown);
}

bool schema_create(schema *made, GDALDatasetH dataset, const layer *table,
                   const write_request *request) {
    *made = (schema){.keeps_ids = has_id_column(table) && !repeats_features(request) &&
                                  driver_is(GDALGetDatasetDriver(dataset), "GPKG")};
    OGRSpatialReferenceH crs = table->crs ? new_crs(table) : NULL;
    if (table->crs && !crs) {
        return false;
    }
    char **options = layer_options(dataset, table, request, made->keeps_ids);
    made->layer =
        GDALDatasetCreateLayer(dataset, table->name, crs, geometry_type(dataset, table), options);
    CSLDestroy(options);
    if (crs) {
        OSRRelease(crs);
    }
    return session_check(made->layer != NULL, request->shown, "cannot create the layer") &&
           check_holds_geometry(made, dataset, request) &&
           add_carried_fields(made, dataset, table, request) &&
           add_label_fields(made, table, request);
}
