#include "package.h"

#include "../../base/message.h"

#include <stdlib.h>
#include <string.h>

/* VALUE_TYPE_COUNT for a blob, and for a type that the standard does not have. */
static value_type type_of_column(const char *declared) {
    static const struct {
        const char *pattern;
        value_type type;
    } TYPES[] = {
        {"TEXT%", VALUE_TEXT},        {"BOOLEAN", VALUE_BOOLEAN},   {"TINYINT", VALUE_INTEGER},
        {"SMALLINT", VALUE_INTEGER},  {"MEDIUMINT", VALUE_INTEGER}, {"INT", VALUE_INTEGER64},
        {"INTEGER", VALUE_INTEGER64}, {"FLOAT", VALUE_REAL},        {"DOUBLE", VALUE_REAL},
        {"REAL", VALUE_REAL},         {"DATE", VALUE_DATE},         {"DATETIME", VALUE_DATE_TIME}};
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        if (sqlite3_strlike(TYPES[i].pattern, declared, 0) == 0) {
            return TYPES[i].type;
        }
    }
    return VALUE_TYPE_COUNT;
}

static sqlite3_stmt *list_fields(database *db, const package_layer *chosen) {
    return sql_prepare(db,
                       "SELECT name, type FROM pragma_table_info(%Q) WHERE pk = 0 AND name <> %Q "
                       "COLLATE NOCASE ORDER BY cid",
                       chosen->name, chosen->geometry_column);
}

/* A new string, or NULL for the standard's two placeholders and the like. A coordinate epoch
 * follows an @, as in EPSG:9000@2005.0. */
static char *new_crs(database *db, int32_t srs_id) {
    bool has_wkt2 = sql_has_column(db, "gpkg_spatial_ref_sys", "definition_12_063");
    bool has_epoch = sql_has_column(db, "gpkg_spatial_ref_sys", "epoch");
    sqlite3_stmt *found = sql_prepare(
        db,
        "SELECT CASE WHEN upper(organization) = 'EPSG' AND organization_coordsys_id > 0 THEN "
        "'EPSG:' || organization_coordsys_id ELSE coalesce(nullif(%s, 'undefined'), "
        "nullif(definition, 'undefined')) END || %s FROM gpkg_spatial_ref_sys WHERE srs_id = %d "
        "AND "
        "srs_id NOT IN (0, -1) AND srs_name NOT LIKE 'Undefined %%'",
        has_wkt2 ? "definition_12_063" : "NULL",
        has_epoch ? "coalesce('@' || nullif(epoch, 0), '')" : "''", srs_id);
    char *crs = NULL;
    while (sql_next(db, found)) {
        crs = !crs && *sql_text(found, 0) ? new_string("%s", sql_text(found, 0)) : crs;
    }
    return crs;
}

void package_describe(package *source, const package_layer *chosen, layer *table) {
    database *db = &source->db;
    table->name = new_string("%s", chosen->name);
    table->crs = new_crs(db, chosen->srs_id);
    for (sqlite3_stmt *field = list_fields(db, chosen); sql_next(db, field);) {
        value_type type = type_of_column(sql_text(field, 1));
        layer_add_column(table, new_string("%s", sql_text(field, 0)), COLUMN_CARRIED)->type =
            type == VALUE_TYPE_COUNT ? VALUE_TEXT : type;
    }
    /* These two are listed so that no added field takes their names. */
    layer_add_column(table, new_string("%s", chosen->id_column), COLUMN_COORDINATE);
    layer_add_column(table, new_string("%s", chosen->geometry_column), COLUMN_GEOMETRY);
    sqlite3_stmt *extent = sql_prepare(db,
                                       "SELECT min_x, min_y, max_x, max_y FROM gpkg_contents WHERE "
                                       "table_name = %Q COLLATE NOCASE AND min_x <= max_x AND "
                                       "min_y <= max_y",
                                       chosen->name);
    while (sql_next(db, extent)) {
        table->has_extent = true;
        for (int i = 0; i < 4; i++) {
            table->extent[i] = sqlite3_column_double(extent, i);
        }
    }
}

static void add_layer(package *source, sqlite3_stmt *found) {
    source->layers = resize(source->layers, source->layer_count + 1, sizeof(package_layer));
    source->layers[source->layer_count++] =
        (package_layer){.name = new_string("%s", sql_text(found, 0)),
                        .geometry_column = new_string("%s", sql_text(found, 1)),
                        .geometry_type = new_string("%s", sql_text(found, 2)),
                        .srs_id = sqlite3_column_int(found, 3),
                        .id_column = new_string("%s", sql_text(found, 4)),
                        .rtree = new_string("rtree_%s_%s", sql_text(found, 0), sql_text(found, 1))};
}

/* Adds the layer of this name if it has features, or all such layers for NULL. The id column is
 * left empty unless the table has one key, and that an integer. */
static void add_layers(package *source, const char *name) {
    sqlite3_stmt *found = sql_prepare(
        &source->db,
        "SELECT c.table_name, g.column_name, g.geometry_type_name, g.srs_id, (SELECT CASE WHEN "
        "count(*) = 1 AND upper(max(type)) = 'INTEGER' THEN max(name) END FROM "
        "pragma_table_info(c.table_name) WHERE pk) FROM gpkg_contents c LEFT JOIN "
        "gpkg_geometry_columns g ON g.table_name = "
        "c.table_name COLLATE NOCASE WHERE (lower(c.data_type) = 'features' OR g.table_name IS NOT "
        "NULL) AND c.table_name = coalesce(%Q, c.table_name) COLLATE NOCASE ORDER BY c.rowid",
        name);
    while (sql_next(&source->db, found)) {
        add_layer(source, found);
    }
}

static bool choose_layers(package *source) {
    database *db = &source->db;
    string_list named = source->named;
    if (named.count == 0) {
        add_layers(source, NULL);
    }
    for (size_t i = 0; i < named.count && !db->failed; i++) {
        const char *name = named.items[i];
        if (!sql_has_table(db, name) && sql_try(db, "SELECT 1 FROM \"%w\" LIMIT 0", name) < 0) {
            string_list known = {0};
            sql_add_strings(db, &known,
                            "SELECT group_concat(table_name, ', ') FROM gpkg_contents NOT INDEXED");
            say("%s: no layer '%s'; it has: %s", db->shown, name,
                known.count ? known.items[0] : "");
            free_strings(&known);
            return false;
        }
        if (!has_sql_name((string_list){named.items, i}, name)) {
            add_layers(source, name);
        }
    }
    return !db->failed;
}

/* Curves and surfaces must be declared as extensions, also in a layer of any type. */
static bool is_plain_layer(database *db, const package_layer *chosen) {
    static const char *types[] = {
        "GEOMETRY",   "POINT",           "LINESTRING",   "POLYGON",
        "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION"};
    const char *name = chosen->name;
    return *chosen->id_column && sql_has_table(db, name) &&
           sql_has_column(db, name, chosen->geometry_column) &&
           has_sql_name((string_list){types, COUNT_OF(types)}, chosen->geometry_type) &&
           !sql_number(db, "SELECT 1 FROM pragma_table_xinfo(%Q) WHERE hidden", name) &&
           sql_number(db,
                      "SELECT count(*) FROM gpkg_geometry_columns WHERE table_name = %Q "
                      "COLLATE NOCASE",
                      name) == 1 &&
           sql_try(db,
                   "SELECT 1 FROM gpkg_extensions WHERE table_name = %Q COLLATE NOCASE AND "
                   "extension_name LIKE '%%gpkg_geom_%%'",
                   name) <= 0;
}

/* Text has no place for a blob, or for the list of codes that a field is bound to. */
static bool has_plain_fields(database *db, const package_layer *chosen) {
    bool are_plain = true;
    for (sqlite3_stmt *field = list_fields(db, chosen); sql_next(db, field);) {
        are_plain &= type_of_column(sql_text(field, 1)) != VALUE_TYPE_COUNT;
    }
    return are_plain && sql_try(db,
                                "SELECT 1 FROM gpkg_data_columns WHERE table_name = %Q COLLATE "
                                "NOCASE AND constraint_name IS NOT NULL",
                                chosen->name) <= 0;
}

/* GDAL adds spatial functions to SQL. Any other fault of a filter is reported when it is used. */
static bool filter_needs_gdal(database *db, const package_layer *chosen, const char *where) {
    return where &&
           sql_try(db, "SELECT 1 FROM \"%w\" WHERE (%s\n) LIMIT 0", chosen->name, where) < 0 &&
           strstr(sqlite3_errmsg(db->handle), "no such function");
}

static bool serves_layer(database *db, const package_layer *chosen, const direct_job *job) {
    const char *id_label = job->output ? job->output->id_column : NULL;
    return is_plain_layer(db, chosen) &&
           !(id_label && sqlite3_stricmp(id_label, chosen->id_column) == 0) &&
           (job->use != DIRECT_ZONES || has_plain_fields(db, chosen)) &&
           !filter_needs_gdal(db, chosen, job->input->where);
}

package *package_open(const direct_job *job, bool *declined) {
    package *source = allocate_zeroed(sizeof *source);
    database *db = &source->db;
    source->named = job->input->layers;
    bool ok = database_open(db, job->input->path);
    bool serves = ok && sql_has_table(db, "gpkg_contents") &&
                  sql_has_table(db, "gpkg_geometry_columns") &&
                  sql_has_table(db, "gpkg_spatial_ref_sys");
    ok = ok && (!serves || choose_layers(source));
    serves = serves && source->layer_count > 0;
    for (size_t i = 0; ok && serves && i < source->layer_count; i++) {
        serves = serves_layer(db, &source->layers[i], job);
    }
    ok = ok && !db->failed;
    *declined = ok && !serves;
    if (!ok || !serves) {
        package_close(source);
        return NULL;
    }
    return source;
}

void package_close(package *source) {
    for (size_t i = 0; i < source->layer_count; i++) {
        package_layer *chosen = &source->layers[i];
        free(chosen->name);
        free(chosen->id_column);
        free(chosen->geometry_column);
        free(chosen->geometry_type);
        free(chosen->rtree);
    }
    free(source->layers);
    database_close(&source->db);
    free(source);
}
