#include "gpkg_writer.h"

#include "../../base/message.h"
#include "../../base/number.h"
#include "../text/text_value.h"
#include "definition.h"
#include "gpkg_reader.h"
#include "links.h"
#include "remainder.h"
#include "rtree.h"
#include "values.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct gpkg_writer {
    writer base;
    edition output;
    int64_t version;
    /* The rest is about the open layer. */
    clipped_layer *current; /* NULL if there is none */
    added_fields added;
    inserter rows;
    rtree_cells cells;
    bytes blob;
    int64_t last_new_id;
} gpkg_writer;

/* A cut may leave a line or a polygon in several parts. */
static const char *clipped_type(const char *type, bool outlines) {
    if (sqlite3_strlike("%POINT", type, 0) == 0) {
        return type;
    }
    if (sqlite3_strlike("GEOMETRY%", type, 0) == 0) {
        return "GEOMETRY";
    }
    bool is_area = sqlite3_strlike("%POLYGON", type, 0) == 0;
    return is_area && !outlines ? "MULTIPOLYGON" : "MULTILINESTRING";
}

static void create_table(gpkg_writer *self) {
    static const char *const TYPES[VALUE_TYPE_COUNT] = {
        [VALUE_TEXT] = " TEXT",         [VALUE_INTEGER] = " MEDIUMINT",
        [VALUE_INTEGER64] = " INTEGER", [VALUE_BOOLEAN] = " BOOLEAN",
        [VALUE_REAL] = " REAL",         [VALUE_DATE] = " DATE",
        [VALUE_TIME] = " TEXT",         [VALUE_DATE_TIME] = " DATETIME"};
    edition *output = &self->output;
    const package_layer *original = self->current->original;
    bytes added = {0};
    for (size_t i = 0; i < self->added.count; i++) {
        bytes_add_string(&added, ", ");
        sql_add_name(&added, self->added.items[i].name);
        bytes_add_string(&added, TYPES[self->added.items[i].type]);
    }
    table_edit edit = {.geometry_column = original->geometry_column,
                       .old_type = original->geometry_type,
                       .new_type = self->current->geometry_type,
                       .dropped_columns = self->current->dropped_columns,
                       .added_columns = bytes_string(&added),
                       .drops_unique = repeats_features(&output->request)};
    database *input = &output->source->db;
    sqlite3_stmt *found = sql_prepare(
        input, "SELECT sql FROM sqlite_master WHERE type = 'table' AND name = %Q COLLATE NOCASE",
        original->name);
    bool lost_constraint = false;
    while (sql_next(input, found)) {
        char *sql = definition_edit_table(sql_text(found, 0), &edit, &lost_constraint);
        sql_run(&output->db, "%s", sql);
        free(sql);
    }
    if (lost_constraint) {
        say("warning: %s: layer '%s' loses the constraints on fields that --select leaves out",
            input->shown, original->name);
    }
    free(added.data);
}

/* A row's values are its id, its geometry, its opaque row and the added fields. */
static void start_rows(gpkg_writer *self, const layer *table) {
    const package_layer *original = self->current->original;
    bytes list = {0};
    sql_add_name(&list, original->id_column);
    bytes_add_char(&list, ',');
    sql_add_name(&list, original->geometry_column);
    size_t count = 2;
    for (size_t i = 0; i < table->column_count + self->added.count; i++) {
        bool is_added = i >= table->column_count;
        if (is_added || table->columns[i].role == COLUMN_CARRIED) {
            bytes_add_char(&list, ',');
            sql_add_name(&list, is_added ? self->added.items[i - table->column_count].name
                                         : table->columns[i].name);
            count++;
        }
    }
    self->rows = inserter_new(&self->output.db, original->name, bytes_string(&list), count);
    free(list.data);
}

/* New ids would make the links to a layer lead to the wrong features. */
static void plan_ids(gpkg_writer *self) {
    const write_request *request = &self->output.request;
    database *input = &self->output.source->db;
    const package_layer *original = self->current->original;
    bool keeps_first = repeats_features(request) && !request->is_one_of_many &&
                       links_lead_to(input, original->name);
    self->current->is_renumbered = repeats_features(request) && !keeps_first;
    self->last_new_id = 0;
    if (keeps_first) {
        /* A link may be left from a feature that was deleted, so its id is not taken either. */
        int64_t used =
            sql_try(input, "SELECT seq FROM sqlite_sequence WHERE name = %Q", original->name);
        self->last_new_id =
            sql_number(input, "SELECT max(ifnull(max(\"%w\"), 0), 0, %lld) FROM \"%w\"",
                       original->id_column, (sqlite3_int64)used, original->name);
        say("warning: %s: links to a feature of '%s' lead only to the first of its rows, which "
            "keeps its id; the others have that id in a field",
            request->shown, original->name);
    }
}

static void finish_layer(gpkg_writer *self) {
    if (self->current) {
        inserter_close(&self->rows);
        rtree_write(&self->output.db, self->current->original, &self->cells, self->version);
        added_fields_free(&self->added);
        self->current = NULL;
    }
}

static bool is_sound(const gpkg_writer *self) {
    return !self->output.db.failed && !self->output.source->db.failed;
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    gpkg_writer *self = (gpkg_writer *)base;
    edition *output = &self->output;
    (void)frame;
    finish_layer(self);
    const package_layer *original = table->direct;
    output->db.table = original->name;
    output->layers = resize(output->layers, output->layer_count + 1, sizeof(clipped_layer));
    self->current = &output->layers[output->layer_count++];
    *self->current = (clipped_layer){
        .original = original,
        .geometry_type = clipped_type(original->geometry_type, output->request.outlines),
        .extent = {INFINITY, -INFINITY, INFINITY, -INFINITY}};
    for (size_t i = 0; i < table->column_count; i++) {
        if (table->columns[i].role == COLUMN_SKIPPED) {
            add_string(&self->current->dropped_columns, new_string("%s", table->columns[i].name));
        }
    }
    self->added = added_fields_new(table, &output->request);
    plan_ids(self);
    create_table(self);
    start_rows(self, table);
    const layer *zones = output->request.zones;
    return is_sound(self) && (!zones || !zones->is_text || text_names_are_utf8(zones));
}

/* SQLite turns text into an integer where the column's type asks for one, and keeps what is none.
 * It may round a real wrongly, so those are read here. */
static sql_value value_of_text(const char *text, value_type type) {
    const char *end = text + strlen(text);
    const char *cursor = text;
    sql_value real = {.type = SQLITE_FLOAT};
    if (type == VALUE_REAL && number_parse(&cursor, end, SIMDCLIP_F64, &real.real) == NUMBER_OK &&
        cursor == end) {
        return real;
    }
    return (sql_value){.type = SQLITE_TEXT, .data = text, .size = (uint32_t)(end - text)};
}

/* A CSV file has its own ways to spell numbers and nulls, and need not be UTF-8. */
static bool value_of_cell(const char *text, const added_field *field, const layer *zones,
                          const row *result, sql_value *value) {
    const column heading = {.name = field->name, .type = field->type};
    text_value cell;
    if (!text_value_read(&cell, text, &heading, zones, row_of_zone(result).feature)) {
        return false;
    }
    if (cell.text) {
        *value = cell.type == VALUE_TEXT   ? value_of_text(text, VALUE_TEXT)
                 : cell.type == VALUE_REAL ? (sql_value){.type = SQLITE_FLOAT, .real = cell.real}
                                           : whole_value(cell.whole);
    }
    return true;
}

static bool pack_added_fields(gpkg_writer *self, const row *result) {
    const layer *zones = self->output.request.zones;
    for (size_t i = 0; i < self->added.count; i++) {
        const added_field *field = &self->added.items[i];
        char scratch[LABEL_MAX_LENGTH + 1];
        const char *text = added_field_text(field, result, scratch);
        sql_value value = {.type = SQLITE_NULL};
        if (text && (field->which != LABEL_COUNT || !zones->is_text)) {
            value = value_of_text(text, field->type);
        } else if (text && !value_of_cell(text, field, zones, result, &value)) {
            return false;
        }
        value_pack(&self->rows.packed, value);
    }
    return true;
}

static bool write_row(writer *base, const row *result) {
    gpkg_writer *self = (gpkg_writer *)base;
    clipped_layer *clipped = self->current;
    if (result->count == 0) {
        return true;
    }
    bool keeps_id =
        !repeats_features(&self->output.request) || (result->first && !clipped->is_renumbered);
    if (!keeps_id && self->last_new_id == INT64_MAX) {
        return FAIL("%s: layer '%s' has no ids left", self->output.db.shown,
                    clipped->original->name);
    }
    int64_t id = keeps_id ? result->feature->place : ++self->last_new_id;
    envelope box = blob_write(&self->blob, result, clipped->original->srs_id);
    if (self->blob.size > INT32_MAX) {
        return FAIL("%s: feature %" PRId64 " is too large for a GeoPackage", self->output.db.shown,
                    result->feature->place);
    }
    bytes *packed = &self->rows.packed;
    value_pack(packed, whole_value(id));
    value_pack(packed, (sql_value){.type = SQLITE_BLOB,
                                   .data = self->blob.data,
                                   .size = (uint32_t)self->blob.size});
    size_t size = 0;
    const char *fields = direct_row(result, &size);
    bytes_add(packed, fields, size);
    if (!pack_added_fields(self, result)) {
        return false;
    }
    inserter_end_row(&self->rows);
    rtree_add(&self->cells, id, &box);
    envelope *all = &clipped->extent;
    *all = (envelope){fmin(all->min_x, box.min_x), fmax(all->max_x, box.max_x),
                      fmin(all->min_y, box.min_y), fmax(all->max_y, box.max_y)};
    clipped->row_count++;
    return !self->output.db.failed;
}

static bool close_writer(writer *base, bool complete) {
    gpkg_writer *self = (gpkg_writer *)base;
    edition *output = &self->output;
    output->db.failed |= !complete;
    finish_layer(self);
    if (is_sound(self)) {
        copy_remainder(output);
        sql_run(&output->db, "COMMIT");
    }
    bool ok = is_sound(self);
    database_close(&output->db);
    for (size_t i = 0; i < output->layer_count; i++) {
        free_strings(&output->layers[i].dropped_columns);
    }
    free(output->layers);
    free_strings(&output->left_out);
    free(self->blob.data);
    free(self);
    return ok;
}

writer *gpkg_writer_open(const write_request *request, const reader *input) {
    if (!request->is_staged) {
        say("%s: a GeoPackage is written only to a regular file", request->shown);
        return NULL;
    }
    gpkg_writer *self = allocate_zeroed(sizeof *self);
    self->base = (writer){.open_layer = open_layer, .write = write_row, .close = close_writer};
    edition *output = &self->output;
    *output = (edition){.source = gpkg_reader_package(input), .request = *request};
    database *original = &output->source->db;
    self->version = sql_number(original, "PRAGMA user_version");
    database_create(&output->db, request->path, request->shown);
    sql_run(&output->db, "PRAGMA user_version = %d", (int)self->version);
    sql_run(&output->db, "PRAGMA application_id = %d",
            (int)sql_number(original, "PRAGMA application_id"));
    if (!is_sound(self)) {
        close_writer(&self->base, false);
        return NULL;
    }
    return &self->base;
}
