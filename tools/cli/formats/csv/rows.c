#include "rows.h"

#include "../../base/message.h"
#include "../../base/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* As in 1,234, but not 0,234 or 1,23. */
static bool could_group_thousands(span text, const char *comma) {
    const char *digits = text.begin + (*text.begin == '-' || *text.begin == '+');
    return text.end - comma == 4 && comma > digits && comma - digits <= 3 && *digits != '0';
}

static bool parse_coordinate(csv_rows *self, span field, const char *name, double *value) {
    const text_source *source = self->source;
    span given = span_trim(field);
    span text = given;
    /* A segment with a blank end is more likely a mistake than a missing value. */
    bool may_be_missing = span_length(text) > 0 || !self->table->segment_dimensions;
    if (span_length(text) <= 4 && may_be_missing && self->geometries->type != SIMDCLIP_I32 &&
        (span_length(text) == 0 || *text.begin > '9') && text_is_missing(text)) {
        *value = NAN;
        return true;
    }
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
    number_status status = number_parse(&text.begin, text.end, self->geometries->type, value);
    status = text.begin == text.end ? status : NUMBER_MISSING;
    if (status != NUMBER_OK) {
        bool grouped = comma && status == NUMBER_MISSING;
        return FAIL("%s:%" PRId64 ": column %s: '%.*s' %s%s", source->name, source->line, name,
                    span_quoted(given), given.begin, number_problem(status, self->geometries->type),
                    grouped ? "; save it without thousands separators" : "");
    }
    return !(self->comma_line && self->point_line) ||
           FAIL("%s:%" PRId64 ": column %s: '%.*s' is ambiguous, as numbers have a comma on line "
                "%" PRId64 " and a point on line %" PRId64 "; save the file with one decimal mark "
                "and no thousands separators",
                source->name, source->line, name, span_quoted(given), given.begin, self->comma_line,
                self->point_line);
}

static bool add_row(csv_rows *self, batch *lines) {
    const layer *table = self->table;
    size_t dimensions = table->segment_dimensions + table->point_dimensions;
    feature *item = batch_add_feature(lines, self->source->line);
    double *ends = NULL;
    if (dimensions) {
        item->has_z = dimensions > 2;
        item->has_m = dimensions > 3;
        item->single_point = table->point_dimensions > 0;
        batch_widen(lines, dimensions);
        ends = batch_add_vertices(lines, item->single_point ? 1 : 2);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < table->column_count; i++) {
        const column *heading = &table->columns[i];
        csv_field field = self->record.fields[i];
        if (ends && heading->role == COLUMN_COORDINATE) {
            double *value = ends + heading->end * dimensions + heading->axis;
            ok = parse_coordinate(self, field.text, heading->name, value);
        } else if (heading->role == COLUMN_GEOMETRY) {
            ok = geometry_text_read(self->geometries, field.text, lines);
        } else if (heading->role == COLUMN_CARRIED) {
            csv_add_value(&lines->values, field);
            bytes_add_char(&lines->values, '\0');
        }
    }
    if (ok && dimensions) {
        batch_end_part(lines, item->single_point ? PART_POINT : PART_LINE);
    }
    return ok;
}

/* A row that starts with # is data only where it could be: #7,0,0,1,1 under id,x0,y0,x1,y1. */
static bool is_comment(const csv_rows *self) {
    column_role first = self->table->columns[0].role;
    return *source_rest(self->source).begin == '#' &&
           (self->dialect.separator == ' ' || self->record.count == 1 ||
            first == COLUMN_COORDINATE || first == COLUMN_GEOMETRY);
}

static bool is_labelled_as_total(const csv_rows *self) {
    span first = span_trim(self->record.fields[0].text);
    first.end -= span_length(first) > 0 && first.end[-1] == ':';
    return span_is(first, "total") || span_is(first, "totals") || span_is(first, "sum") ||
           span_is(first, "grand total");
}

bool csv_read_row(csv_rows *self, batch *lines) {
    text_source *source = self->source;
    const csv_record *record = &self->record;
    if (!csv_peek(source, self->dialect, &self->record)) {
        return false;
    }
    if (is_comment(self)) {
        span line;
        if (!source_peek_line(source, &line)) {
            return false;
        }
        source_consume(source, line.end);
        return true;
    }
    if (record->problem) {
        return FAIL("%s:%" PRId64 ": %s", source->name, source->line, record->problem);
    }
    size_t used = csv_used_fields(record);
    size_t wanted = self->table->column_count;
    if (used > 0 && (record->count < wanted || used > wanted)) {
        bool split = used > wanted && self->dialect.separator == ',';
        return FAIL("%s:%" PRId64 ": %zu fields, but the table has %zu columns%s", source->name,
                    source->line, record->count, wanted,
                    split ? "; a field with a comma in it needs quotes" : "");
    }
    if (used > 0 && !add_row(self, lines)) {
        return false;
    }
    if (used > 0) {
        self->total_line = is_labelled_as_total(self) ? source->line : 0;
    }
    source_consume(source, record->end);
    return true;
}

void csv_finish_rows(const csv_rows *self) {
    if (self->total_line) {
        say("warning: %s:%" PRId64 ": the last row looks like a total, but is read as data",
            self->source->name, self->total_line);
    }
    if (self->comma_line && !self->comma_is_decimal) {
        say("warning: %s:%" PRId64 ": a number such as 1,234 is ambiguous; its comma was read as "
            "a decimal mark, not a thousands separator",
            self->source->name, self->comma_line);
    }
}

void csv_free_rows(csv_rows *self) {
    free(self->record.fields);
    free(self->scratch.data);
}
