#include "text_writer.h"

#include "../../base/labels.h"
#include "../../base/message.h"
#include "../../base/number.h"
#include "../../base/path.h"
#include "../csv/record.h"
#include "../wkt/print.h"
#include "output.h"

#include <stdlib.h>
#include <string.h>

typedef struct text_writer {
    writer base;
    write_request request;
    file_format format;
    text_output out;
    const layer *table;
    bool has_label[LABEL_COUNT];
} text_writer;

static void add_number(bytes *text, double value, simdclip_type type) {
    text->size += number_print(bytes_room(text, NUMBER_MAX_LENGTH), value, type);
}

/* Each field is added with a comma after it, and the last comma becomes the line end. */
static void add_field(bytes *text, const char *value) {
    csv_print_value(text, value);
    bytes_add_char(text, ',');
}

static void add_number_field(bytes *text, double value, simdclip_type type) {
    add_number(text, value, type);
    bytes_add_char(text, ',');
}

static void add_geometry_field(text_writer *self, const row *result) {
    bytes_add_char(&self->out.text, '"');
    wkt_print(&self->out.text, result, self->request.type);
    bytes_add_string(&self->out.text, "\",");
}

static bool end_row(text_writer *self) {
    self->out.text.data[self->out.text.size - 1] = '\n';
    return text_output_drain(&self->out);
}

static void add_columns(text_writer *self, const row *result) {
    bytes *text = &self->out.text;
    size_t value = result->feature->values;
    for (size_t i = 0; i < self->table->column_count; i++) {
        const column *heading = &self->table->columns[i];
        if (heading->role == COLUMN_COORDINATE) {
            size_t index = heading->end * result->lines->dimensions + heading->axis;
            add_number_field(text, row_piece(result, 0).coordinates[index], self->request.type);
        } else if (heading->role == COLUMN_GEOMETRY) {
            add_geometry_field(self, result);
        } else if (heading->role == COLUMN_CARRIED) {
            add_field(text, result->lines->values.data + value);
            value += strlen(result->lines->values.data + value) + 1;
        }
    }
}

static void add_zone_columns(text_writer *self, const row *result) {
    const layer *zones = self->request.zones;
    size_t value = row_of_zone(result).feature->values;
    for (size_t i = 0; i < zones->column_count; i++) {
        if (zones->columns[i].role == COLUMN_CARRIED) {
            add_field(&self->out.text, result->zones->values.data + value);
            value += strlen(result->zones->values.data + value) + 1;
        }
    }
}

static bool write_csv_row(writer *base, const row *result) {
    text_writer *self = (text_writer *)base;
    bytes *text = &self->out.text;
    if (result->count == 0) {
        return true;
    }
    add_columns(self, result);
    for (label which = 0; which < LABEL_COUNT; which++) {
        if (self->has_label[which]) {
            text->size += label_print(bytes_room(text, LABEL_MAX_LENGTH), which, result);
            bytes_add_char(text, ',');
        }
    }
    if (self->request.zones) {
        add_zone_columns(self, result);
    }
    if (self->table->column_count == 0) {
        add_geometry_field(self, result);
    }
    return end_row(self);
}

static bool write_wkt_row(writer *base, const row *result) {
    text_writer *self = (text_writer *)base;
    wkt_print(&self->out.text, result, self->request.type);
    bytes_add_char(&self->out.text, '\n');
    return text_output_drain(&self->out);
}

static bool write_side_file(const text_writer *self, const char *extension, const char *content) {
    const char *path = self->request.path;
    write_request request = self->request;
    char *side_path = new_string("%.*s%s", (int)(path_extension(path) - path), path, extension);
    request.path = side_path;
    text_output out;
    bool ok = text_output_open(&out, &request);
    if (ok) {
        bytes_add_string(&out.text, content);
        ok = text_output_close(&out, true);
    }
    free(side_path);
    return ok;
}

/* Writes the header, and the same columns' types into `types`. */
static bool write_header(text_writer *self, bytes *types) {
    const layer *table = self->table;
    for (const column *at = table->columns; at < table->columns + table->column_count; at++) {
        if (at->role != COLUMN_SKIPPED) {
            add_field(&self->out.text, at->name);
            add_field(types, at->role == COLUMN_GEOMETRY     ? "WKT"
                             : at->role == COLUMN_COORDINATE ? value_type_name(VALUE_REAL)
                                                             : value_type_name(at->type));
        }
    }
    for (label which = 0; which < LABEL_COUNT; which++) {
        char *name = label_new_name(which, table, &self->request);
        if ((self->has_label[which] = name != NULL)) {
            add_field(&self->out.text, name);
            add_field(types, value_type_name(which == LABEL_SIDE ? VALUE_TEXT : VALUE_INTEGER64));
        }
        free(name);
    }
    const layer *zones = self->request.zones;
    for (size_t i = 0; zones && i < zones->column_count; i++) {
        if (zones->columns[i].role == COLUMN_CARRIED) {
            add_field(&self->out.text, zones->columns[i].name);
            add_field(types, value_type_name(zones->columns[i].type));
        }
    }
    if (table->column_count == 0) {
        add_field(&self->out.text, "wkt");
    }
    types->data[types->size - 1] = '\n';
    return end_row(self);
}

/* Longitude and latitude on WGS 84 is what a reader takes text without a CRS to be. */
static void warn_of_lost_crs(const text_writer *self) {
    static const char *const presumed[] = {"GEOGCRS[\"WGS 84", "GEOGCS[\"WGS 84",
                                           "GEOGCS[\"GCS_WGS_1984\""};
    const char *crs = self->table->crs;
    bool lost = crs && !self->table->crs_is_declared && strcmp(crs, "EPSG:4326") != 0;
    for (size_t i = 0; lost && i < COUNT_OF(presumed); i++) {
        lost = strncmp(crs, presumed[i], strlen(presumed[i])) != 0;
    }
    if (lost) {
        const char *name = strchr(crs, '"') ? strchr(crs, '"') + 1 : crs;
        say("warning: %s has no place for the CRS, %.*s", self->request.shown,
            (int)strcspn(name, "\""), name);
    }
}

static void warn_of_lost_fields(const text_writer *self) {
    char *names = layer_list_columns(self->table, COLUMN_CARRIED);
    if (*names) {
        say("warning: WKT has no place for the fields %s; CSV has, or --select=none drops them",
            names);
    }
    free(names);
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    text_writer *self = (text_writer *)base;
    const write_request *request = &self->request;
    (void)frame;
    self->table = table;
    bool bare = table->column_count == 0;
    bool wants_wkt = self->format == FORMAT_WKT || (self->format == FORMAT_UNKNOWN && bare);
    if (wants_wkt && !repeats_features(request) && !request->id_column) {
        base->write = write_wkt_row;
        warn_of_lost_crs(self);
        warn_of_lost_fields(self);
        return true;
    }
    base->write = write_csv_row;
    bool has_side_files = request->is_staged && path_has_extension(request->path, "csv");
    bool writes_prj = has_side_files && table->has_prj && !table->crs_is_declared;
    if (!writes_prj) {
        warn_of_lost_crs(self);
    }
    bytes types = {0};
    bool ok = write_header(self, &types) &&
              (!writes_prj || write_side_file(self, "prj", table->crs)) &&
              (!has_side_files || !table->has_csvt ||
               write_side_file(self, "csvt", bytes_string(&types)));
    free(types.data);
    return ok;
}

static bool close_writer(writer *base, bool complete) {
    text_writer *self = (text_writer *)base;
    bool ok = text_output_close(&self->out, complete);
    free(self);
    return ok;
}

writer *text_writer_open(const write_request *request, file_format format) {
    text_writer *self = allocate_zeroed(sizeof *self);
    self->base = (writer){.open_layer = open_layer, .close = close_writer};
    self->base.shows_misses =
        format == FORMAT_WKT && !repeats_features(request) && !request->id_column;
    self->request = *request;
    self->format = format;
    if (!text_output_open(&self->out, request)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
