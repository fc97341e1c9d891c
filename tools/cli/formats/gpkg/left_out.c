#include "left_out.h"

#include "../../base/message.h"
#include "links.h"

static void leave_out(edition *self, const char *table) {
    add_string(&self->left_out, new_string("%s", table));
}

/* A virtual table is an index, which would be stale, or leads outside the file. Its module keeps
 * its content in ordinary tables with these endings. The clipped layers have new R-trees. */
static void leave_out_virtual_tables(edition *self) {
    database *input = &self->source->db;
    sqlite3_stmt *found = sql_prepare(
        input, "SELECT name, name COLLATE NOCASE IN (SELECT 'rtree_' || table_name || '_' || "
               "column_name FROM gpkg_geometry_columns) FROM sqlite_master WHERE type = 'table' "
               "AND sql LIKE 'CREATE VIRTUAL %%'");
    while (sql_next(input, found)) {
        const char *name = sql_text(found, 0);
        if (!sqlite3_column_int(found, 1)) {
            say("warning: %s: the virtual table '%s' is left out", input->shown, name);
        }
        leave_out(self, name);
        sql_add_strings(input, &self->left_out,
                        "SELECT name FROM sqlite_master, (VALUES ('node'), ('parent'), ('rowid'), "
                        "('content'), ('segments'), ('segdir'), ('docsize'), ('stat'), ('data'), "
                        "('idx'), ('config')) WHERE name = %Q || '_' || column1 AND name NOT IN "
                        "(SELECT table_name FROM gpkg_contents)",
                        name);
    }
}

/* `kind` is the table's data_type in gpkg_contents, and empty if it is not listed there. */
static bool keeps_table(edition *self, const char *name, const char *kind) {
    package *source = self->source;
    /* QGIS keeps the styles of all layers in one table. */
    if (sqlite3_stricmp(name, "layer_styles") == 0 || edition_layer(self, name)) {
        return true;
    }
    if (!*kind && sqlite3_strlike("gpkg%", name, 0) == 0) {
        return sqlite3_strlike("gpkg_2d_gridded_%", name, 0) != 0;
    }
    bool is_wanted = source->named.count == 0 || has_sql_name(source->named, name) || !*kind;
    if (sqlite3_strlike("%tiles", kind, 0) == 0 || sqlite3_strlike("%coverage", kind, 0) == 0) {
        if (is_wanted) {
            say("warning: %s: the raster or tile set '%s' cannot be clipped, and is left out",
                source->db.shown, name);
        }
        return false;
    }
    if (sqlite3_stricmp(kind, "features") == 0) {
        return false;
    }
    is_wanted = is_wanted || links_join_clipped_layer(self, name);
    if (is_wanted && self->request.is_one_of_many) {
        say("warning: %s: layer '%s' has no geometry, and is not copied into each of many files",
            source->db.shown, name);
    }
    return is_wanted && !self->request.is_one_of_many;
}

/* A relation needs both its ends, and the table that maps one to the other. */
static void leave_out_broken_relations(edition *self) {
    database *input = &self->source->db;
    bool keeps_some = false;
    for (sqlite3_stmt *relation = links_list_relations(input); sql_next(input, relation);) {
        const char *base = sql_text(relation, RELATION_BASE);
        const char *related = sql_text(relation, RELATION_RELATED);
        const char *mapping = sql_text(relation, RELATION_MAPPING);
        int ends = !has_sql_name(self->left_out, base) + !has_sql_name(self->left_out, related);
        if (ends == 2 && !has_sql_name(self->left_out, mapping)) {
            keeps_some = true;
            continue;
        }
        if (ends > 0) {
            say("warning: %s: the relation between '%s' and '%s' is left out, as the output lacks "
                "one of its tables",
                input->shown, base, related);
        }
        leave_out(self, mapping);
    }
    if (!keeps_some) {
        leave_out(self, "gpkgext_relations");
    }
}

void find_left_out(edition *self) {
    database *input = &self->source->db;
    leave_out_virtual_tables(self);
    sqlite3_stmt *found = sql_prepare(
        input, "SELECT name, data_type FROM sqlite_master LEFT JOIN gpkg_contents ON name = "
               "table_name COLLATE NOCASE WHERE type IN ('table', 'view') AND name NOT LIKE "
               "'sqlite!_%%' ESCAPE '!'");
    while (sql_next(input, found)) {
        const char *name = sql_text(found, 0);
        if (!has_sql_name(self->left_out, name) && !keeps_table(self, name, sql_text(found, 1))) {
            leave_out(self, name);
        }
    }
    leave_out_broken_relations(self);
}
