#include "text_reader.h"

#include "base/message.h"
#include "base/number.h"
#include "base/path.h"
#include "csv_header.h"
#include "wkt_parse.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct text_reader {
    reader base;
    read_request request;
    text_source source;
    csv_dialect dialect;
    csv_record record;
    bytes scratch;
    long srid;
    bool past_first_batch;
    /* The first lines with each decimal mark, and whether a comma has stood where no thousands
     * separator could. */
    int64_t point_line, comma_line;
    bool comma_is_decimal;
} text_reader;

static bool add_geometry(text_reader *self, span text, batch *lines) {
    const text_source *source = &self->source;
    wkt_outcome outcome;
    if (!wkt_parse(text, self->request.type, lines, &outcome)) {
        return FAIL("%s:%" PRId64 ": %s", source->name, source->line, outcome.problem);
    }
    if (outcome.srid && !self->srid) {
        self->srid = outcome.srid;
        if (!self->past_first_batch) {
            self->base.layer.crs = new_string("EPSG:%ld", outcome.srid);
        }
    }
    return !outcome.srid || outcome.srid == self->srid ||
           FAIL("%s:%" PRId64 ": SRID %ld, but earlier geometries have SRID %ld", source->name,
                source->line, outcome.srid, self->srid);
}

/* A spreadsheet saves a column of WKT with each line in quotes. */
static span unquote(span line) {
    line = span_trim(line);
    bool quoted = span_length(line) >= 2 && *line.begin == '"' && line.end[-1] == '"';
    return quoted ? span_trim((span){line.begin + 1, line.end - 1}) : line;
}

static bool is_blank_or_comment(span text) { return span_length(text) == 0 || *text.begin == '#'; }

/* Extends a line over the following ones until its brackets balance. */
static bool peek_balanced(text_source *source, span *text) {
    for (;;) {
        span rest = source_rest(source);
        const char *at = rest.begin;
        for (long depth = 0; *at && (depth > 0 || (*at != '\n' && *at != '\r')); at++) {
            depth += (*at == '(') - (*at == ')');
        }
        *text = (span){rest.begin, at};
        if (source->ended || rest.end - at > 1) {
            return true;
        }
        if (!source_read_more(source)) {
            return false;
        }
    }
}

static bool read_wkt_line(text_reader *self, batch *lines) {
    span line;
    if (!source_peek_line(&self->source, &line)) {
        return false;
    }
    if (!is_blank_or_comment(unquote(line))) {
        batch_add_feature(lines, self->source.line);
        if ((self->request.is_mask && !peek_balanced(&self->source, &line)) ||
            !add_geometry(self, unquote(line), lines)) {
            return false;
        }
    }
    source_consume(&self->source, line.end);
    return true;
}

/* As in 1,234, but not 0,234 or 1,23. */
static bool could_group_thousands(span text, const char *comma) {
    const char *digits = text.begin + (*text.begin == '-' || *text.begin == '+');
    return text.end - comma == 4 && comma > digits && comma - digits <= 3 && *digits != '0';
}

static bool parse_coordinate(text_reader *self, span field, const char *name, double *value) {
    const text_source *source = &self->source;
    span given = span_trim(field);
    span text = given;
    const char *comma = memchr(text.begin, ',', span_length(text));
    if (comma) {
        self->comma_line = self->comma_line ? self->comma_line : source->line;
        self->comma_is_decimal |=
            self->dialect.separator == ';' || !could_group_thousands(text, comma);
        self->scratch.size = 0;
        bytes_add(&self->scratch, text.begin, span_length(text));
        self->scratch.data[comma - text.begin] = '.';
        text = (span){self->scratch.data, self->scratch.data + self->scratch.size};
    } else if (!self->point_line && memchr(text.begin, '.', span_length(text))) {
        self->point_line = source->line;
    }
    number_status status = number_parse(&text.begin, text.end, self->request.type, value);
    status = text.begin == text.end ? status : NUMBER_MISSING;
    if (status != NUMBER_OK) {
        bool grouped = comma && status == NUMBER_MISSING;
        return FAIL("%s:%" PRId64 ": column %s: '%.*s' %s%s", source->name, source->line, name,
                    span_quoted(given), given.begin, number_problem(status, self->request.type),
                    grouped ? "; save it without thousands separators" : "");
    }
    return !(self->comma_line && self->point_line) ||
           FAIL("%s:%" PRId64 ": column %s: '%.*s' is ambiguous, as numbers have a comma on line "
                "%" PRId64 " and a point on line %" PRId64 "; save the file with one decimal mark "
                "and no thousands separators",
                source->name, source->line, name, span_quoted(given), given.begin, self->comma_line,
                self->point_line);
}

static bool add_csv_row(text_reader *self, batch *lines) {
    const layer *table = &self->base.layer;
    size_t dimensions = table->segment_dimensions;
    feature *item = batch_add_feature(lines, self->source.line);
    double *ends = NULL;
    if (dimensions) {
        item->has_z = dimensions > 2;
        item->has_m = dimensions > 3;
        batch_widen(lines, dimensions);
        ends = batch_add_vertices(lines, 2);
        batch_end_part(lines, PART_LINE);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < table->column_count; i++) {
        const column *heading = &table->columns[i];
        csv_field field = self->record.fields[i];
        if (heading->role == COLUMN_COORDINATE) {
            double *value = ends + heading->end * dimensions + heading->axis;
            ok = parse_coordinate(self, field.text, heading->name, value);
        } else if (heading->role == COLUMN_GEOMETRY) {
            ok = span_length(span_trim(field.text)) == 0 || add_geometry(self, field.text, lines);
        } else {
            csv_add_value(&lines->values, field);
            bytes_add_char(&lines->values, '\0');
        }
    }
    return ok;
}

static bool read_csv_row(text_reader *self, batch *lines) {
    text_source *source = &self->source;
    const csv_record *record = &self->record;
    if (!csv_peek(source, self->dialect, &self->record)) {
        return false;
    }
    if (record->problem) {
        return FAIL("%s:%" PRId64 ": %s", source->name, source->line, record->problem);
    }
    size_t used = csv_used_fields(record);
    size_t wanted = self->base.layer.column_count;
    if (used > 0 && (record->count < wanted || used > wanted)) {
        bool split = used > wanted && self->dialect.separator == ',';
        return FAIL("%s:%" PRId64 ": %zu fields, but the table has %zu columns%s", source->name,
                    source->line, record->count, wanted,
                    split ? "; a field with a comma in it needs quotes" : "");
    }
    if (used > 0 && !add_csv_row(self, lines)) {
        return false;
    }
    source_consume(source, record->end);
    return true;
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    text_reader *self = (text_reader *)base;
    bool is_wkt = self->request.format == FORMAT_WKT;
    while (!source_is_done(&self->source) && !batch_is_full(lines, vertex_limit)) {
        if (!(is_wkt ? read_wkt_line(self, lines) : read_csv_row(self, lines))) {
            return false;
        }
    }
    self->past_first_batch = true;
    lines->progress = source_progress(&self->source);
    if (lines->feature_count == 0 && self->comma_line && !self->comma_is_decimal) {
        say("warning: %s:%" PRId64 ": a number such as 1,234 is ambiguous; its comma was read as "
            "a decimal mark, not a thousands separator",
            self->source.name, self->comma_line);
    }
    return true;
}

static bool peek_content(text_source *source, span *line) {
    while (source_peek_line(source, line)) {
        if (!is_blank_or_comment(unquote(*line)) || source_is_done(source)) {
            return true;
        }
        source_consume(source, line->end);
    }
    return false;
}

/* Passes over one line of words above the geometries. A broken geometry is not taken for one. */
static bool skip_wkt_title(text_source *source) {
    span line;
    if (!peek_content(source, &line)) {
        return false;
    }
    span text = unquote(line);
    if (source_is_done(source) || memchr(text.begin, '(', span_length(text)) ||
        wkt_is_likely(text) || wkt_starts_with_type(text) || span_is(text, "EMPTY")) {
        return true;
    }
    bool is_header = csv_is_geometry_name(text);
    int64_t title_line = source->line;
    source_consume(source, line.end);
    if (is_header) {
        return true;
    }
    if (!peek_content(source, &line)) {
        return false;
    }
    if (!wkt_is_likely(unquote(line))) {
        return FAIL("%s:%" PRId64 ": expected a geometry such as LINESTRING", source->name,
                    title_line);
    }
    say("warning: %s:%" PRId64 ": no geometry, so taken for a title", source->name, title_line);
    return true;
}

static bool detect_format(text_reader *self) {
    span line;
    if (!peek_content(&self->source, &line)) {
        return false;
    }
    span text = unquote(line);
    if (span_length(text) && (*text.begin == '{' || *text.begin == '<')) {
        return FAIL("%s: neither CSV nor WKT; other formats need a file with their usual "
                    "extension, or --input-format=gdal",
                    self->source.name);
    }
    bool is_wkt = wkt_is_likely(text) || source_is_done(&self->source);
    self->request.format = is_wkt ? FORMAT_WKT : FORMAT_CSV;
    return true;
}

static bool open_layer(reader *base, size_t index) {
    text_reader *self = (text_reader *)base;
    (void)index;
    base->layer.name = path_new_stem(self->source.name);
    base->layer.place = new_string("%s:", self->source.name);
    if (self->request.format == FORMAT_UNKNOWN && !detect_format(self)) {
        return false;
    }
    return self->request.format == FORMAT_WKT
               ? skip_wkt_title(&self->source)
               : csv_read_header(&self->source, &self->request, &self->dialect, &base->layer);
}

static void close_reader(reader *base) {
    text_reader *self = (text_reader *)base;
    source_close(&self->source);
    layer_clear(&base->layer);
    free(self->record.fields);
    free(self->scratch.data);
    free(self);
}

reader *text_reader_open(FILE *file, const read_request *request) {
    text_reader *self = allocate_zeroed(sizeof *self);
    self->base = (reader){
        .layer_count = 1, .open_layer = open_layer, .read = read_batch, .close = close_reader};
    self->request = *request;
    if (!source_open(&self->source, file, request->path, request->encoding)) {
        close_reader(&self->base);
        return NULL;
    }
    return &self->base;
}
