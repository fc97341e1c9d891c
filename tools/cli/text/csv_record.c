#include "csv_record.h"

#include <string.h>

static const char *skip_spaces(const char *at) {
    while (*at == ' ') {
        at++;
    }
    return at;
}

static bool ends_field(char c, char separator) {
    return c == separator || c == '\n' || c == '\r' || c == '\0';
}

static const char *closing_quote(const char *at) {
    while ((at = strchr(at, '"')) && at[1] == '"') {
        at += 2;
    }
    return at;
}

static void split(span text, csv_dialect dialect, csv_record *record) {
    const char stops[] = {dialect.separator, '\r', '\n', '\0'};
    record->count = 0;
    record->problem = NULL;
    for (const char *at = text.begin;; at++) {
        at += dialect.padded && record->count > 0 && *at == ' ';
        const char *first = skip_spaces(at);
        csv_field field = {.quoted = *first == '"'};
        if (!field.quoted) {
            field.text = (span){at, at + strcspn(at, stops)};
            at = field.text.end;
        } else if ((at = closing_quote(first + 1))) {
            field.text = (span){first + 1, at};
            at = skip_spaces(at + 1);
        } else {
            record->problem = "a quote is never closed";
            record->end = text.end;
            return;
        }
        record->end = at;
        if (!ends_field(*at, dialect.separator) || record->count == MAX_COLUMNS) {
            record->problem = record->count == MAX_COLUMNS
                                  ? "the row has more fields than the limit of 16384"
                                  : "text follows a closing quote";
            return;
        }
        record->fields =
            reserve(record->fields, &record->capacity, record->count + 1, sizeof(csv_field));
        record->fields[record->count++] = field;
        if (*at != dialect.separator) {
            return;
        }
    }
}

bool csv_peek(text_source *source, csv_dialect dialect, csv_record *record) {
    for (;;) {
        span rest = source_rest(source);
        split(rest, dialect, record);
        if (source->ended || rest.end - record->end > 1) {
            return true;
        }
        if (!source_read_more(source)) {
            return false;
        }
    }
}

void csv_add_value(bytes *target, csv_field field) {
    span rest = field.text;
    const char *quote = NULL;
    while (field.quoted && (quote = memchr(rest.begin, '"', span_length(rest)))) {
        bytes_add(target, rest.begin, (size_t)(quote + 1 - rest.begin));
        rest.begin = quote + 2;
    }
    bytes_add(target, rest.begin, span_length(rest));
}

size_t csv_used_fields(const csv_record *record) {
    size_t count = record->count;
    while (count > 0 && span_length(span_trim(record->fields[count - 1].text)) == 0) {
        count--;
    }
    return count;
}
