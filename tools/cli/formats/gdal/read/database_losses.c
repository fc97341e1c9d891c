#include "database_losses.h"

#include "../../../base/message.h"
#include "../../geojson/losses.h"
#include "../session.h"

#include <cpl_string.h>
#include <stdlib.h>

/* Frees the query. Returns a new string that lists the first value of each row, or NULL if there is
 * no row. A query that fails has none. */
static char *new_answer(GDALDatasetH dataset, char *query) {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRLayerH rows = GDALDatasetExecuteSQL(dataset, query, NULL, NULL);
    bytes values = {0};
    for (OGRFeatureH item; rows && (item = OGR_L_GetNextFeature(rows)); OGR_F_Destroy(item)) {
        bytes_add_item(&values, OGR_F_GetFieldCount(item) ? OGR_F_GetFieldAsString(item, 0) : "");
    }
    if (rows) {
        GDALDatasetReleaseResultSet(dataset, rows);
    }
    CPLPopErrorHandler();
    free(query);
    if (values.size == 0) {
        free(values.data);
        return NULL;
    }
    bytes_string(&values);
    return values.data;
}

void database_check(GDALDatasetH dataset, const char *path) {
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 6, 0)
    CPLPushErrorHandler(CPLQuietErrorHandler);
    char **relationships = GDALDatasetGetRelationshipNames(dataset, NULL);
    CPLPopErrorHandler();
    bytes names = {0};
    for (char **name = relationships; name && *name; name++) {
        bytes_add_item(&names, *name);
    }
    if (names.size > 0) {
        say("warning: %s: the output does not keep the relationships %s", path,
            bytes_string(&names));
    }
    CSLDestroy(relationships);
    free(names.data);
#endif
    char *rasters =
        dataset_is(dataset, "GPKG")
            ? new_answer(dataset, new_string("SELECT table_name FROM gpkg_contents WHERE data_type "
                                             "IN ('tiles', '2d-gridded-coverage')"))
            : NULL;
    if (rasters) {
        say("warning: %s: the output does not keep the rasters %s", path, rasters);
    }
    free(rasters);
}

char *database_new_documentation(GDALDatasetH dataset, const char *layer_name) {
    return dataset_is(dataset, "OpenFileGDB")
               ? new_answer(dataset, new_string("GetLayerMetadata %s", layer_name))
               : NULL;
}

/* GDAL rounds a time to milliseconds as it reads it, so only the stored text shows more. The first
 * rows stand for the table, so that a job that uses an index need not read all of it. */
static bool has_microseconds(const layer *table, const char *field) {
    if (!dataset_is(table->native_dataset, "GPKG") &&
        !dataset_is(table->native_dataset, "SQLite")) {
        return false;
    }
    char *column_name = CPLEscapeString(field, -1, CPLES_SQLI);
    char *table_name = CPLEscapeString(table->name, -1, CPLES_SQLI);
    char *found = new_answer(
        table->native_dataset,
        new_string(
            "SELECT 'yes' FROM (SELECT \"%s\" AS t FROM \"%s\" LIMIT 1000) WHERE "
            "ltrim(substr(t, 24), '0') GLOB '[1-9]*' AND t GLOB '*.[0-9][0-9][0-9][0-9]*' LIMIT 1",
            column_name, table_name));
    CPLFree(column_name);
    CPLFree(table_name);
    bool has = found != NULL;
    free(found);
    return has;
}

void database_check_layer(const layer *table, const char *path, unsigned lost) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(table->native);
    bytes domains = {0};
    bytes aliases = {0};
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        const char *name = OGR_Fld_GetNameRef(field);
        const char *alias = OGR_Fld_GetAlternativeNameRef(field);
        if (table->columns[i].role != COLUMN_CARRIED) {
            continue;
        }
        if (!(lost & OUTPUT_KEEPS_DOMAINS) && *OGR_Fld_GetDomainName(field)) {
            bytes_add_item(&domains, name);
        }
        if (!(lost & OUTPUT_KEEPS_DOMAINS) && *alias && !EQUAL(alias, name)) {
            bytes_add_item(&aliases, name);
        }
        if (OGR_Fld_GetType(field) == OFTDateTime && has_microseconds(table, name)) {
            say("warning: %s: layer '%s': GDAL rounds the times of the field '%s' to milliseconds",
                path, table->name, name);
        }
    }
    losses_name(path, table, "the domains (lists of codes, or ranges) of the fields", &domains);
    losses_name(path, table, "the aliases of the fields", &aliases);
    char *documentation = lost & OUTPUT_KEEPS_DOCUMENTATION
                              ? NULL
                              : database_new_documentation(table->native_dataset, table->name);
    if (documentation) {
        say("warning: %s: layer '%s': the output has no place for its XML metadata", path,
            table->name);
    }
    free(documentation);
}

static bool is_geography(const layer *table) {
    if (!dataset_is(table->native_dataset, "PostgreSQL")) {
        return false;
    }
    /* GDAL puts the schema before a table's name, unless it is the current one. */
    char *name = CPLEscapeString(table->name, -1, CPLES_SQL);
    char *found = new_answer(
        table->native_dataset,
        new_string(
            "SELECT c.relname::text FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid "
            "JOIN pg_class c ON c.oid = a.attrelid JOIN pg_namespace n ON n.oid = c.relnamespace "
            "WHERE t.typname = 'geography' AND '%s' IN (c.relname::text, n.nspname || '.' || "
            "c.relname)",
            name));
    CPLFree(name);
    bool is = found != NULL;
    free(found);
    return is;
}

void database_check_edges(const layer *table, const char *path) {
    const char *edges = GDALGetMetadataItem(table->native, "EDGES", NULL);
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(table->native));
    if (type != wkbPoint && type != wkbMultiPoint &&
        ((edges && EQUAL(edges, "SPHERICAL")) || is_geography(table))) {
        say("warning: %s: layer '%s': its edges follow great circles, but are cut as straight "
            "lines "
            "in longitude and latitude; split long ones first, as ST_Segmentize does",
            path, table->name);
    }
}
