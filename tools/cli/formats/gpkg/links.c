#include "links.h"

#include "../../base/message.h"
#include "definition.h"

#include <inttypes.h>
#include <stdlib.h>

/* A row for each column of each foreign key: m.name is the child, and k."table" the parent. */
#define FOREIGN_KEYS                                                                               \
    "(SELECT name FROM sqlite_master WHERE type = 'table' AND sql NOT LIKE 'CREATE VIRTUAL %%') "  \
    "m, pragma_foreign_key_list(m.name) k"

sqlite3_stmt *links_list_relations(database *db) {
    if (!sql_has_table(db, "gpkgext_relations")) {
        return NULL;
    }
    return sql_prepare(db, "SELECT base_table_name, base_primary_column, related_table_name, "
                           "related_primary_column, mapping_table_name FROM gpkgext_relations");
}

bool links_lead_to(database *db, const char *table) {
    return sql_number(db, "SELECT 1 FROM " FOREIGN_KEYS " WHERE k.\"table\" = %Q COLLATE NOCASE",
                      table) ||
           sql_try(db,
                   "SELECT 1 FROM gpkgext_relations WHERE %Q COLLATE NOCASE IN (base_table_name, "
                   "related_table_name)",
                   table) > 0 ||
           sql_try(db,
                   "SELECT 1 FROM gpkg_metadata_reference WHERE table_name = %Q COLLATE NOCASE AND "
                   "row_id_value IS NOT NULL",
                   table) > 0;
}

bool links_join_clipped_layer(const edition *self, const char *table) {
    database *input = &self->source->db;
    bool joins = false;
    for (size_t i = 0; i < self->layer_count && !joins; i++) {
        const char *name = self->layers[i].original->name;
        joins = sql_number(input,
                           "SELECT 1 FROM " FOREIGN_KEYS " WHERE %Q COLLATE NOCASE IN (m.name, "
                           "k.\"table\") AND %Q COLLATE NOCASE IN (m.name, k.\"table\")",
                           name, table) ||
                sql_try(input,
                        "SELECT 1 FROM gpkgext_relations WHERE %Q COLLATE NOCASE IN "
                        "(base_table_name, related_table_name) AND %Q COLLATE NOCASE IN "
                        "(base_table_name, related_table_name, mapping_table_name)",
                        name, table) > 0;
    }
    return joins;
}

static void mend_mapping(edition *self, const char *mapping, const char *column_name,
                         const char *table, const char *key) {
    database *db = &self->db;
    if (!edition_layer(self, table)) {
        return;
    }
    if (sql_try(db, "DELETE FROM \"%w\" WHERE %s NOT IN (SELECT t.\"%w\" FROM \"%w\" t)", mapping,
                column_name, key, table) < 0) {
        say("warning: %s: the links in '%s' cannot be followed: %s", db->shown, mapping,
            sqlite3_errmsg(db->handle));
    } else if (sqlite3_changes(db->handle) > 0) {
        say("warning: %s: removed %d of the links in '%s', which led to dropped features of '%s'",
            db->shown, sqlite3_changes(db->handle), mapping, table);
        sql_try(db,
                "UPDATE gpkg_ogr_contents SET feature_count = (SELECT count(*) FROM \"%w\") WHERE "
                "table_name = %Q COLLATE NOCASE",
                mapping, mapping);
    }
}

/* A foreign key has no part in how rows are stored, so the stored statement may be edited. */
static void remove_foreign_keys(database *db, const char *child, const char *parent) {
    string_list found = {0};
    sql_add_strings(db, &found, "SELECT sql FROM sqlite_master WHERE type = 'table' AND name = %Q",
                    child);
    const table_edit edit = {.added_columns = "", .unlinked_tables = {&parent, 1}};
    bool lost_constraint = false;
    for (size_t i = 0; i < found.count; i++) {
        char *sql = definition_edit_table(found.items[i], &edit, &lost_constraint);
        sql_run(db, "PRAGMA writable_schema = ON");
        sql_run(db, "UPDATE sqlite_master SET sql = %Q WHERE type = 'table' AND name = %Q", sql,
                child);
        sql_run(db, "PRAGMA writable_schema = OFF");
        free(sql);
    }
    free_strings(&found);
}

/* The standard demands that every foreign key holds. The user's rows and values are never removed,
 * so a key that no longer holds is. */
static void mend_foreign_keys(edition *self) {
    database *db = &self->db;
    sqlite3_stmt *key = sql_prepare(db, "SELECT DISTINCT m.name, k.\"table\" FROM " FOREIGN_KEYS
                                        " WHERE m.name NOT LIKE 'gpkg%%' ORDER BY 1, 2");
    while (sql_next(db, key)) {
        const char *child = sql_text(key, 0);
        const char *parent = sql_text(key, 1);
        if (!edition_layer(self, parent) && !has_sql_name(self->left_out, parent)) {
            continue;
        }
        int64_t count = sql_try(db,
                                "SELECT count(DISTINCT k.rowid) + sum(k.rowid IS NULL) FROM "
                                "pragma_foreign_key_check(%Q) k WHERE parent = "
                                "%Q COLLATE NOCASE",
                                child, parent);
        if (count > 0) {
            say("warning: %s: %" PRId64 " of the rows of '%s' refer to rows of '%s' that are "
                "dropped; they keep their values, but the table loses that foreign key",
                db->shown, count, child, parent);
        } else if (count < 0) {
            say("warning: %s: '%s' loses its foreign key to '%s', which no longer holds: %s",
                db->shown, child, parent, sqlite3_errmsg(db->handle));
        }
        if (count != 0) {
            remove_foreign_keys(db, child, parent);
        }
    }
}

static void mend_row_metadata(edition *self, const clipped_layer *clipped) {
    database *db = &self->db;
    const package_layer *original = clipped->original;
    if (sql_try(db,
                "DELETE FROM gpkg_metadata_reference WHERE table_name = %Q COLLATE NOCASE AND "
                "row_id_value IS NOT NULL AND (%d OR row_id_value NOT IN (SELECT \"%w\" FROM "
                "\"%w\"))",
                original->name, clipped->is_renumbered, original->id_column, original->name) == 0 &&
        sqlite3_changes(db->handle) > 0 && clipped->is_renumbered) {
        say("warning: %s: the metadata of single features of '%s' is left out", db->shown,
            original->name);
    }
}

void links_mend(edition *self) {
    database *db = &self->db;
    for (sqlite3_stmt *relation = links_list_relations(db); sql_next(db, relation);) {
        const char *mapping = sql_text(relation, RELATION_MAPPING);
        mend_mapping(self, mapping, "base_id", sql_text(relation, RELATION_BASE),
                     sql_text(relation, RELATION_BASE_KEY));
        mend_mapping(self, mapping, "related_id", sql_text(relation, RELATION_RELATED),
                     sql_text(relation, RELATION_RELATED_KEY));
    }
    mend_foreign_keys(self);
    for (size_t i = 0; i < self->layer_count; i++) {
        mend_row_metadata(self, &self->layers[i]);
    }
}
