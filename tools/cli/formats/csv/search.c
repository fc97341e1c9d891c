#include "search.h"

#include "../../base/message.h"

#include <inttypes.h>
#include <stdlib.h>

verdict search_refuse(const search *s) {
    const read_request *request = s->request;
    char *cause = NULL;
    if (*s->problem) {
        cause = new_string("%s", s->problem);
    } else if (request->geometry_column) {
        cause = new_string("found no column named '%s'", request->geometry_column);
    } else if (request->columns.count || request->track.count) {
        cause = new_string("found no header with the names of --%s, but '%s'; without a header, "
                           "the columns are field_1, field_2 and so on",
                           request->track.count ? "track" : "columns", s->excerpt);
    } else {
        cause = new_string("expected a header with x0,y0,x1,y1 or a wkt column, or a row of four "
                           "numbers, but found '%s'; name the columns with --columns, --track or "
                           "--geometry-column",
                           s->excerpt);
    }
    say("%s:%" PRId64 ": %s", s->source->name, s->tabular_line ? s->tabular_line : s->first_line,
        cause);
    free(cause);
    return FAILED;
}

verdict search_fail(const search *s, const char *cause) {
    say("%s:%" PRId64 ": %s", s->source->name, s->source->line, cause);
    return FAILED;
}

void search_note(const search *s, char *assumption) {
    say("note: %s: %s", s->source->name, assumption);
    free(assumption);
}

void search_take_header(search *s) {
    const csv_record *header = &s->record;
    s->dialect.padded = header->count > 1;
    for (size_t i = 0; i < header->count; i++) {
        csv_field field = header->fields[i];
        s->dialect.padded &= i == 0 || field.text.begin[field.quoted ? -2 : 0] == ' ';
    }
    /* A separator at the end of each row makes no column. */
    size_t count = csv_used_fields(header);
    for (size_t i = 0; i < count; i++) {
        bytes name = {0};
        csv_add_value(&name,
                      (csv_field){span_trim(header->fields[i].text), header->fields[i].quoted});
        bytes_string(&name);
        layer_add_column(s->table, name.data, COLUMN_CARRIED);
    }
    source_consume(s->source, header->end);
}

void search_add_unnamed_columns(search *s, size_t count) {
    for (size_t i = 0; i < count; i++) {
        layer_add_column(s->table, new_string("field_%zu", i + 1), COLUMN_CARRIED);
    }
}

size_t search_offset_below(const search *s) {
    return source_offset_after(s->source, s->record.end);
}

bool search_peek_below(search *s, csv_dialect dialect, size_t *offset) {
    const char *tried = source_rest(s->source).begin;
    s->below.count = 0;
    s->below.problem = NULL;
    for (bool found = false; !found;) {
        span line;
        if (!source_peek_line_at(s->source, *offset, &line)) {
            return false;
        }
        if (line.begin == source_rest(s->source).end) {
            break;
        }
        found = *line.begin != '#' && strspn(line.begin, CSV_SEPARATORS) < span_length(line);
        if (found && !csv_peek_at(s->source, *offset, dialect, &s->below)) {
            return false;
        }
        *offset = source_offset_after(s->source, found ? s->below.end : line.end);
    }
    /* Reading more may have moved the text. */
    return tried == source_rest(s->source).begin ||
           csv_peek_at(s->source, s->comment_length, s->dialect, &s->record);
}

bool looks_like_number(span text) {
    text = span_trim(text);
    bool has_digit = false;
    for (const char *c = text.begin; c < text.end; c++) {
        has_digit |= *c >= '0' && *c <= '9';
        if (!strchr("0123456789+-.,eE\xE2\x88\x92", *c)) {
            return span_is(text, "nan") || span_is(text, "inf") || span_is(text, "-inf");
        }
    }
    return has_digit;
}

size_t count_numbers(const csv_record *record) {
    size_t count = 0;
    for (size_t i = 0; i < record->count; i++) {
        count += looks_like_number(record->fields[i].text);
    }
    return count;
}
