#include "text_writer.h"

#include "base/number.h"
#include "sink.h"

#include <stdlib.h>
#include <string.h>

typedef struct text_writer {
    writer base;
    write_request request;
    file_format format;
    text_sink sink;
    const layer *table;
} text_writer;

static void add_number(bytes *text, double value, simdclip_type type) {
    text->size += number_print(bytes_room(text, NUMBER_MAX_LENGTH), value, type);
}

static void add_vertices(text_writer *self, const row *result, vertex_run run) {
    bytes *text = &self->sink.text;
    size_t dimensions = feature_dimensions(result->feature);
    bytes_add_char(text, '(');
    for (size_t i = 0; i < run.count; i++) {
        const double *vertex = run.coordinates + i * result->lines->dimensions;
        char *at = bytes_room(text, dimensions * (NUMBER_MAX_LENGTH + 2));
        for (size_t axis = 0; axis < dimensions; axis++) {
            if (i > 0 && axis == 0) {
                *at++ = ',';
            }
            if (i > 0 || axis > 0) {
                *at++ = ' ';
            }
            at += number_print(at, vertex[axis], self->request.type);
        }
        text->size = (size_t)(at - text->data);
    }
    bytes_add_char(text, ')');
}

static void add_type(bytes *text, const char *name, const feature *item) {
    static const char *const suffixes[] = {" ", " Z ", " M ", " ZM "};
    bytes_add_string(text, name);
    bytes_add_string(text, suffixes[item->has_z + 2 * item->has_m]);
}

static void add_geometry(text_writer *self, const row *result) {
    static const char *const names[] = {[ROW_LINES] = "MULTILINESTRING",
                                        [ROW_POINT] = "POINT",
                                        [ROW_POINTS] = "MULTIPOINT",
                                        [ROW_MIXED] = "GEOMETRYCOLLECTION"};
    bytes *text = &self->sink.text;
    row_shape shape = row_shape_of(result);
    add_type(text, names[shape], result->feature);
    if (result->count == 0) {
        bytes_add_string(text, "EMPTY");
    } else if (shape == ROW_POINT) {
        add_vertices(self, result, row_piece(result, 0));
    } else {
        for (size_t i = 0; i < result->count; i++) {
            vertex_run run = row_piece(result, i);
            bytes_add_string(text, i ? ", " : "(");
            if (shape == ROW_MIXED) {
                add_type(text, run.is_point ? "POINT" : "LINESTRING", result->feature);
            }
            add_vertices(self, result, run);
        }
        bytes_add_char(text, ')');
    }
}

/* Each field is added with a comma after it, and the last comma becomes the line end. */
static void add_field(bytes *text, const char *value) {
    if (!strpbrk(value, ",\"\r\n")) {
        bytes_add_string(text, value);
    } else {
        bytes_add_char(text, '"');
        for (; *value; value++) {
            bytes_add(text, *value == '"' ? "\"\"" : value, *value == '"' ? 2 : 1);
        }
        bytes_add_char(text, '"');
    }
    bytes_add_char(text, ',');
}

static void add_number_field(bytes *text, double value, simdclip_type type) {
    add_number(text, value, type);
    bytes_add_char(text, ',');
}

static void add_geometry_field(text_writer *self, const row *result) {
    bytes_add_char(&self->sink.text, '"');
    add_geometry(self, result);
    bytes_add_string(&self->sink.text, "\",");
}

static bool end_row(text_writer *self) {
    self->sink.text.data[self->sink.text.size - 1] = '\n';
    return sink_drain(&self->sink);
}

static void add_columns(text_writer *self, const row *result) {
    bytes *text = &self->sink.text;
    size_t value = result->feature->values;
    for (size_t i = 0; i < self->table->column_count; i++) {
        const column *heading = &self->table->columns[i];
        if (heading->role == COLUMN_COORDINATE) {
            size_t index = heading->end * result->lines->dimensions + heading->axis;
            add_number_field(text, row_piece(result, 0).coordinates[index], self->request.type);
        } else if (heading->role == COLUMN_GEOMETRY) {
            add_geometry_field(self, result);
        } else {
            add_field(text, result->lines->values.data + value);
            value += strlen(result->lines->values.data + value) + 1;
        }
    }
}

static bool write_csv_row(writer *base, const row *result) {
    text_writer *self = (text_writer *)base;
    bytes *text = &self->sink.text;
    bool bare = self->table->column_count == 0;
    if (result->count == 0) {
        return true;
    }
    if (bare) {
        add_number_field(text, (double)result->number, SIMDCLIP_F64);
    }
    add_columns(self, result);
    if (self->request.with_tile) {
        add_number_field(text, (double)result->tile_column, SIMDCLIP_F64);
        add_number_field(text, (double)result->tile_row, SIMDCLIP_F64);
    }
    if (self->request.with_side) {
        add_field(text, row_side(result));
    }
    if (bare) {
        add_geometry_field(self, result);
    }
    return end_row(self);
}

static bool write_wkt_row(writer *base, const row *result) {
    text_writer *self = (text_writer *)base;
    add_geometry(self, result);
    bytes_add_char(&self->sink.text, '\n');
    return sink_drain(&self->sink);
}

static void add_heading(text_writer *self, const char *wanted, bool present) {
    if (present) {
        char *name = layer_unused_name(self->table, wanted);
        add_field(&self->sink.text, name);
        free(name);
    }
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    text_writer *self = (text_writer *)base;
    (void)frame;
    self->table = table;
    bool bare = table->column_count == 0;
    bool wants_wkt = self->format == FORMAT_WKT || (self->format == FORMAT_UNKNOWN && bare);
    if (wants_wkt && !self->request.with_tile && !self->request.with_side) {
        base->write = write_wkt_row;
        return true;
    }
    base->write = write_csv_row;
    add_heading(self, "line", bare);
    for (size_t i = 0; i < table->column_count; i++) {
        add_field(&self->sink.text, table->columns[i].name);
    }
    add_heading(self, "col", self->request.with_tile);
    add_heading(self, "row", self->request.with_tile);
    add_heading(self, "side", self->request.with_side);
    add_heading(self, "wkt", bare);
    return end_row(self);
}

static bool close_writer(writer *base, bool complete) {
    text_writer *self = (text_writer *)base;
    bool ok = sink_close(&self->sink, complete);
    free(self);
    return ok;
}

writer *text_writer_open(const write_request *request, file_format format) {
    text_writer *self = allocate_zeroed(sizeof *self);
    self->base = (writer){.open_layer = open_layer, .close = close_writer};
    self->request = *request;
    self->format = format;
    if (!sink_open(&self->sink, request)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
