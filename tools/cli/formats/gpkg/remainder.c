#include "remainder.h"

#include "../../base/message.h"
#include "definition.h"
#include "left_out.h"
#include "links.h"
#include "values.h"

#include <stdlib.h>
#include <string.h>

static void copy_rows(database *input, database *output, const char *table) {
    /* This pragma leaves out generated columns, which take no values. */
    string_list names = {0};
    sql_add_strings(input, &names, "SELECT name FROM pragma_table_info(%Q)", table);
    bytes list = {0};
    for (size_t i = 0; i < names.count; i++) {
        bytes_add_string(&list, i ? "," : "");
        sql_add_name(&list, names.items[i]);
    }
    inserter rows = inserter_new(output, table, bytes_string(&list), names.count);
    sqlite3_stmt *found = sql_prepare(input, "SELECT %s FROM \"%w\" NOT INDEXED", list.data, table);
    while (sql_next(input, found)) {
        for (size_t i = 0; i < names.count; i++) {
            value_pack(&rows.packed, value_of_column(found, (int)i));
        }
        inserter_end_row(&rows);
    }
    inserter_close(&rows);
    free(list.data);
    free_strings(&names);
}

/* The columns are the object's name, its table's name and its CREATE statement. */
static sqlite3_stmt *list_objects(database *db, const char *type) {
    return sql_prepare(db,
                       "SELECT name, tbl_name, sql FROM sqlite_master WHERE type = %Q AND sql LIKE "
                       "'CREATE %%' AND name NOT LIKE 'sqlite!_%%' ESCAPE '!' ORDER BY rowid",
                       type);
}

static void copy_tables(edition *self) {
    database *input = &self->source->db;
    database *output = &self->db;
    for (sqlite3_stmt *table = list_objects(input, "table"); sql_next(input, table);) {
        const char *name = sql_text(table, 0);
        if (!edition_layer(self, name) && !has_sql_name(self->left_out, name)) {
            input->table = output->table = name;
            sql_run(output, "%s", sql_text(table, 2));
            copy_rows(input, output, name);
            input->table = output->table = NULL;
        }
    }
}

/* An AUTOINCREMENT key never takes an id again, not even that of a dropped feature. */
static void copy_counters(edition *self) {
    database *input = &self->source->db;
    if (!sql_has_table(input, "sqlite_sequence") || !sql_has_table(&self->db, "sqlite_sequence")) {
        return;
    }
    sqlite3_stmt *counter = sql_prepare(input, "SELECT name, seq FROM sqlite_sequence");
    while (sql_next(input, counter)) {
        const char *name = sql_text(counter, 0);
        const clipped_layer *clipped = edition_layer(self, name);
        if (has_sql_name(self->left_out, name) || (clipped && clipped->is_renumbered)) {
            continue;
        }
        sqlite3_int64 last = sqlite3_column_int64(counter, 1);
        sql_run(&self->db, "UPDATE sqlite_sequence SET seq = max(seq, %lld) WHERE name = %Q", last,
                name);
        if (sqlite3_changes(self->db.handle) == 0) {
            sql_run(&self->db, "INSERT INTO sqlite_sequence VALUES (%Q, %lld)", name, last);
        }
    }
}

/* A view may use another that is defined later, so all are created before any is tried. */
static void copy_views(edition *self) {
    database *input = &self->source->db;
    database *output = &self->db;
    string_list names = {0};
    for (sqlite3_stmt *view = list_objects(input, "view"); sql_next(input, view);) {
        if (!has_sql_name(self->left_out, sql_text(view, 0))) {
            sql_run(output, "%s", sql_text(view, 2));
            add_string(&names, new_string("%s", sql_text(view, 0)));
        }
    }
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        if (sql_try(output, "SELECT * FROM \"%w\" LIMIT 0", name) < 0 &&
            !strstr(sqlite3_errmsg(output->handle), "no such function") && !output->failed) {
            say("warning: %s: the view '%s' is left out: %s", input->shown, name,
                sqlite3_errmsg(output->handle));
            sql_run(output, "DROP VIEW \"%w\"", name);
            add_string(&self->left_out, new_string("%s", name));
        }
    }
    free_strings(&names);
}

/* Removes what the standard's tables say of a table, or with a name, of one of its columns. */
static void forget(database *db, const char *table, const char *column_name) {
    static const char *const LISTS[] = {"gpkg_contents",     "gpkg_geometry_columns",
                                        "gpkg_extensions",   "gpkg_data_columns",
                                        "gpkg_tile_matrix",  "gpkg_tile_matrix_set",
                                        "gpkg_ogr_contents", "gpkg_metadata_reference"};
    for (size_t i = 0; i < COUNT_OF(LISTS); i++) {
        /* A list may be absent, or say nothing of columns. */
        sql_try(db,
                column_name ? "DELETE FROM %s WHERE table_name = %Q COLLATE NOCASE AND column_name "
                              "= %Q COLLATE NOCASE"
                            : "DELETE FROM %s WHERE table_name = %Q COLLATE NOCASE",
                LISTS[i], table, column_name);
    }
    if (!column_name) {
        sql_try(db, "DELETE FROM gpkgext_relations WHERE mapping_table_name = %Q COLLATE NOCASE",
                table);
    }
}

static void describe_extent(database *db, const clipped_layer *clipped) {
    sqlite3_stmt *update = sql_prepare(
        db,
        "UPDATE gpkg_contents SET min_x = ?, max_x = ?, min_y = ?, max_y = ?, last_change = "
        "strftime('%%Y-%%m-%%dT%%H:%%M:%%fZ', 'now') WHERE table_name = %Q",
        clipped->original->name);
    const envelope *box = &clipped->extent;
    const double bounds[] = {box->min_x, box->max_x, box->min_y, box->max_y};
    /* The bounds of an empty layer stay null. */
    for (int i = 0; update && clipped->row_count > 0 && i < 4; i++) {
        sqlite3_bind_double(update, i + 1, bounds[i]);
    }
    sql_next(db, update);
}

static void describe_layer(database *db, const clipped_layer *clipped) {
    const char *name = clipped->original->name;
    describe_extent(db, clipped);
    sql_run(db,
            "UPDATE gpkg_geometry_columns SET geometry_type_name = %Q WHERE table_name = %Q "
            "COLLATE NOCASE",
            clipped->geometry_type, name);
    sql_try(
        db,
        "UPDATE gpkg_ogr_contents SET feature_count = %lld WHERE table_name = %Q COLLATE NOCASE",
        (sqlite3_int64)clipped->row_count, name);
    for (size_t i = 0; i < clipped->dropped_columns.count; i++) {
        forget(db, name, clipped->dropped_columns.items[i]);
    }
    sql_run(db, "CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name TEXT, column_name TEXT, "
                "extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL, "
                "CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))");
    sql_run(db,
            "INSERT INTO gpkg_extensions (table_name, column_name, extension_name, definition, "
            "scope) SELECT %Q, %Q, 'gpkg_rtree_index', "
            "'http://www.geopackage.org/spec120/#extension_rtree', 'write-only' WHERE NOT EXISTS "
            "(SELECT 1 FROM gpkg_extensions WHERE table_name = %Q COLLATE NOCASE AND "
            "extension_name = 'gpkg_rtree_index')",
            name, clipped->original->geometry_column, name);
}

static void describe_output(edition *self) {
    database *db = &self->db;
    bool has_metadata =
        sql_try(db, "CREATE TEMP TABLE used_metadata AS SELECT md_file_id AS id FROM "
                    "gpkg_metadata_reference") == 0;
    for (size_t i = 0; i < self->left_out.count; i++) {
        forget(db, self->left_out.items[i], NULL);
    }
    for (size_t i = 0; i < self->layer_count; i++) {
        describe_layer(db, &self->layers[i]);
    }
    links_mend(self);
    /* A document goes once all that it was about has gone. */
    if (has_metadata) {
        sql_try(db, "DELETE FROM gpkg_metadata WHERE id IN (SELECT id FROM used_metadata EXCEPT "
                    "SELECT md_file_id FROM gpkg_metadata_reference EXCEPT SELECT md_parent_id "
                    "FROM gpkg_metadata_reference)");
    }
}

static void copy_indexes(edition *self) {
    static const char UNIQUE[] = "CREATE UNIQUE ";
    database *input = &self->source->db;
    for (sqlite3_stmt *index = list_objects(input, "index"); sql_next(input, index);) {
        const clipped_layer *clipped = edition_layer(self, sql_text(index, 1));
        const char *sql = sql_text(index, 2);
        if (has_sql_name(self->left_out, sql_text(index, 1)) ||
            (clipped && definition_mentions(sql, clipped->dropped_columns, true))) {
            continue;
        }
        /* SQLite stores the first words of a statement in this one spelling. */
        bool relaxes = clipped && repeats_features(&self->request) &&
                       strncmp(sql, UNIQUE, strlen(UNIQUE)) == 0;
        if (sql_try(&self->db, relaxes ? "CREATE %s" : "%s", sql + (relaxes ? strlen(UNIQUE) : 0)) <
                0 &&
            !self->db.failed) {
            say("warning: %s: the index '%s' is left out: %s", input->shown, sql_text(index, 0),
                sqlite3_errmsg(self->db.handle));
        }
    }
}

/* They come last, so that none of them runs. */
static void copy_triggers(edition *self) {
    database *input = &self->source->db;
    for (sqlite3_stmt *trigger = list_objects(input, "trigger"); sql_next(input, trigger);) {
        const char *name = sql_text(trigger, 0);
        const char *sql = sql_text(trigger, 2);
        const clipped_layer *clipped = edition_layer(self, sql_text(trigger, 1));
        const char *rtree = clipped ? clipped->original->rtree : NULL;
        if (has_sql_name(self->left_out, sql_text(trigger, 1)) ||
            (rtree && sqlite3_strnicmp(name, rtree, (int)strlen(rtree)) == 0)) {
            continue;
        }
        /* GDAL's own triggers count rows, and their words could be mistaken for columns. */
        bool is_gdals = sqlite3_strlike("trigger_%_feature_count_%", name, 0) == 0 ||
                        sqlite3_strlike("gpkg%", name, 0) == 0;
        if (!is_gdals && (definition_mentions(sql, self->left_out, false) ||
                          (clipped && definition_mentions(sql, clipped->dropped_columns, false)))) {
            say("warning: %s: the trigger '%s' is left out, as the output lacks a table or field "
                "that it names",
                input->shown, name);
        } else {
            sql_run(&self->db, "%s", sql);
        }
    }
}

void copy_remainder(edition *self) {
    self->source->db.table = self->db.table = NULL;
    find_left_out(self);
    copy_tables(self);
    copy_counters(self);
    copy_views(self);
    copy_indexes(self);
    describe_output(self);
    copy_triggers(self);
}
