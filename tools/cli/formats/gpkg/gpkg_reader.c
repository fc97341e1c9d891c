#include "gpkg_reader.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "geometry_blob.h"
#include "values.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* The columns that a query for features selects. */
enum { ID_COLUMN, GEOMETRY_COLUMN, FIRST_FIELD };

typedef struct gpkg_reader {
    reader base;
    package *source;
    direct_use use;
    const char *where; /* may be NULL */
    /* The rest is about the open layer. */
    sqlite3_stmt *rows; /* NULL before the first read, and after the last row */
    int field_count;
    envelope box;
    bool is_narrowed, uses_index, counts, has_started;
    int64_t stated_count; /* 0 if the file states none */
    int64_t seen;
} gpkg_reader;

static bool open_layer(reader *base, size_t index) {
    gpkg_reader *self = (gpkg_reader *)base;
    database *db = &self->source->db;
    package_layer *chosen = &self->source->layers[index];
    layer *table = &base->layer;
    layer_clear(table);
    db->table = chosen->name;
    package_describe(self->source, chosen, table);
    table->place = new_string("%s: layer '%s', feature ", db->shown, chosen->name);
    table->direct = chosen;
    table->has_ids = table->crs_is_final = true;
    int64_t stated = sql_try(
        db, "SELECT feature_count FROM gpkg_ogr_contents WHERE table_name = %Q COLLATE NOCASE",
        chosen->name);
    self->stated_count = stated > 0 ? stated : 0;
    self->is_narrowed = self->uses_index = self->has_started = false;
    self->seen = 0;
    base->passed_over = 0;
    if (self->where &&
        sql_try(db, "SELECT 1 FROM \"%w\" WHERE (%s\n) LIMIT 0", chosen->name, self->where) < 0) {
        return FAIL("%s: cannot apply the filter \"%s\" to layer '%s': %s", db->shown, self->where,
                    chosen->name, sqlite3_errmsg(db->handle));
    }
    return !db->failed;
}

/* Finding a row by the index costs about three times as much as passing one in a scan. */
static bool index_pays(const layer *table, const double box[4]) {
    double share = 1;
    for (size_t axis = 0; axis < 2; axis++) {
        double length = table->extent[2 + axis] - table->extent[axis];
        double covered =
            fmin(table->extent[2 + axis], box[2 + axis]) - fmax(table->extent[axis], box[axis]);
        share *= covered < 0 ? 0 : length > 0 ? covered / length : 1;
    }
    return share < 0.3;
}

static void narrow(reader *base, const double box[4], bool counts) {
    gpkg_reader *self = (gpkg_reader *)base;
    const package_layer *chosen = base->layer.direct;
    /* Without a stated extent, only the features can show that a window misses them all. */
    self->is_narrowed = base->layer.has_extent;
    self->box = (envelope){box[0], box[2], box[1], box[3]};
    self->counts = counts;
    self->uses_index =
        self->is_narrowed && index_pays(&base->layer, box) &&
        sql_try(&self->source->db, "SELECT 1 FROM \"%w\" LIMIT 1", chosen->rtree) > 0;
}

static void start_query(gpkg_reader *self) {
    const layer *table = &self->base.layer;
    const package_layer *chosen = table->direct;
    bytes sql = {0};
    sql_add_name(&sql, chosen->id_column);
    bytes_add_char(&sql, ',');
    sql_add_name(&sql, chosen->geometry_column);
    self->field_count = 0;
    for (size_t i = 0; self->use != DIRECT_GEOMETRY && i < table->column_count; i++) {
        if (table->columns[i].role == COLUMN_CARRIED) {
            bytes_add_char(&sql, ',');
            sql_add_name(&sql, table->columns[i].name);
            self->field_count++;
        }
    }
    bytes_add_string(&sql, " FROM ");
    sql_add_name(&sql, chosen->name);
    bytes_add_string(&sql, " WHERE ");
    if (self->uses_index) {
        sql_add_name(&sql, chosen->id_column);
        bytes_add_string(&sql, " IN (SELECT id FROM ");
        sql_add_name(&sql, chosen->rtree);
        bytes_add_string(&sql, " WHERE maxx >= ? AND minx <= ? AND maxy >= ? AND miny <= ?) AND ");
    }
    /* The line break ends a comment in the filter. */
    self->rows = sql_prepare(&self->source->db, "SELECT %s(%s\n) ORDER BY 1", bytes_string(&sql),
                             self->where ? self->where : "1");
    free(sql.data);
    const double bounds[] = {self->box.min_x, self->box.max_x, self->box.min_y, self->box.max_y};
    for (int i = 0; self->rows && self->uses_index && i < 4; i++) {
        sqlite3_bind_double(self->rows, i + 1, bounds[i]);
    }
    self->has_started = true;
}

static void count_rows_outside_index(gpkg_reader *self) {
    int64_t total = self->stated_count;
    if (self->where || total == 0) {
        total =
            sql_number(&self->source->db, "SELECT count(*) FROM \"%w\"%s%s", self->base.layer.name,
                       self->where ? " WHERE " : "", self->where ? self->where : "");
    }
    self->base.passed_over += total > self->seen ? (uint64_t)(total - self->seen) : 0;
}

static void add_fields(const gpkg_reader *self, bytes *values) {
    for (int i = 0; i < self->field_count; i++) {
        sql_value value = value_of_column(self->rows, FIRST_FIELD + i);
        if (self->use == DIRECT_COPY) {
            value_pack(values, value);
            continue;
        }
        value_add_text(values, value);
        bytes_add_string(values, value.type == SQLITE_TEXT && !value.size ? EMPTY_STRING_MARK : "");
        bytes_add_char(values, '\0');
    }
}

static bool add_feature(gpkg_reader *self, batch *lines) {
    sql_value blob = value_of_column(self->rows, GEOMETRY_COLUMN);
    bool is_blob = blob.type == SQLITE_BLOB;
    if (is_blob && self->is_narrowed && blob_misses(blob.data, blob.size, &self->box)) {
        self->base.passed_over++;
        return true;
    }
    int64_t id = sqlite3_column_int64(self->rows, ID_COLUMN);
    batch_add_feature(lines, id);
    add_fields(self, &lines->values);
    size_t position = 0;
    const char *fault = is_blob ? blob_read(blob.data, blob.size, lines, &position)
                        : blob.type == SQLITE_NULL ? NULL
                                                   : "it is no blob";
    return !fault || FAIL("%s%" PRId64 ": the geometry is unreadable at byte %zu: %s; "
                          "--input-format=gdal reads more kinds",
                          self->base.layer.place, id, position, fault);
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    gpkg_reader *self = (gpkg_reader *)base;
    database *db = &self->source->db;
    if (!self->has_started) {
        start_query(self);
    }
    bool ok = true;
    while (ok && self->rows && !batch_is_full(lines, vertex_limit)) {
        if (sql_next(db, self->rows)) {
            self->seen++;
            ok = add_feature(self, lines);
            continue;
        }
        self->rows = NULL;
        if (self->uses_index && self->counts) {
            count_rows_outside_index(self);
        }
    }
    bool has_total = self->stated_count > 0 && !self->where && !self->uses_index;
    lines->progress = has_total ? (double)self->seen / (double)self->stated_count : -1;
    return ok && !db->failed;
}

static void add_field_text(const reader *base, bytes *text, const char *opaque_row, size_t size,
                           size_t column_index) {
    (void)size;
    for (size_t i = 0; i < column_index; i++) {
        if (base->layer.columns[i].role == COLUMN_CARRIED) {
            value_unpack(&opaque_row);
        }
    }
    value_add_text(text, value_unpack(&opaque_row));
}

static void close_reader(reader *base) {
    gpkg_reader *self = (gpkg_reader *)base;
    sqlite3_finalize(self->rows);
    package_close(self->source);
    layer_clear(&base->layer);
    free(base->layer_names);
    free(self);
}

/* GDAL knows the many ways in which a table may spell its dates. */
static bool has_dates_from_table(const layer *zones) {
    bool has_dates = false;
    for (size_t i = 0; zones && zones->is_text && i < zones->column_count; i++) {
        has_dates |=
            zones->columns[i].role == COLUMN_CARRIED && zones->columns[i].type >= VALUE_DATE;
    }
    return has_dates;
}

reader *gpkg_reader_open(const direct_job *job, bool *declined) {
    /* SQLite needs a file that it can seek in, and only GDAL can define a new CRS. */
    *declined = job->use == DIRECT_CONVERT || !path_is_file(job->input->path) || job->crs ||
                (job->output && (!job->output->path || has_dates_from_table(job->output->zones)));
    package *source = *declined ? NULL : package_open(job, declined);
    if (!source) {
        return NULL;
    }
    request_add_file(job->input, job->input->path);
    bytes names = {0};
    for (size_t i = 0; i < source->layer_count; i++) {
        bytes_add_item(&names, source->layers[i].name);
    }
    bytes_string(&names);
    gpkg_reader *self = allocate_zeroed(sizeof *self);
    *self = (gpkg_reader){.base = {.layer_count = source->layer_count,
                                   .layer_names = names.data,
                                   .open_layer = open_layer,
                                   .read = read_batch,
                                   .narrow = narrow,
                                   .add_field_text = add_field_text,
                                   .close = close_reader},
                          .source = source,
                          .use = job->use,
                          .where = job->input->where};
    return &self->base;
}

package *gpkg_reader_package(const reader *input) { return ((const gpkg_reader *)input)->source; }
