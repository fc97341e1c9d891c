#include "record.h"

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

static bool add_field(csv_record *record, csv_field field) {
    if (record->count == MAX_COLUMNS) {
        record->problem = "the row has more fields than the limit of 16384";
        return false;
    }
    record->fields = reserve(record->fields, &record->capacity, record->count + 1, sizeof field);
    record->fields[record->count++] = field;
    return true;
}

static void split_at_blanks(span text, csv_record *record) {
    const char *at = text.begin + strspn(text.begin, " \t");
    for (bool more = true; more && !ends_field(*at, '\0'); at += strspn(at, " \t")) {
        const char *quote = *at == '"' ? closing_quote(at + 1) : NULL;
        if (*at == '"' && !quote) {
            record->problem = "a quote is never closed";
            at = text.end;
            break;
        }
        span field = quote ? (span){at + 1, quote} : (span){at, at + strcspn(at, " \t\r\n")};
        more = add_field(record, (csv_field){field, quote != NULL});
        at = field.end + (quote != NULL);
    }
    record->end = at;
}

static void split(span text, csv_dialect dialect, csv_record *record) {
    const char stops[] = {dialect.separator, '\r', '\n', '\0'};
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
        if (!ends_field(*at, dialect.separator)) {
            record->problem = "text follows a closing quote";
            return;
        }
        if (!add_field(record, field) || *at != dialect.separator) {
            return;
        }
    }
}

bool csv_peek(text_source *source, csv_dialect dialect, csv_record *record) {
    return csv_peek_at(source, 0, dialect, record);
}

bool csv_peek_at(text_source *source, size_t offset, csv_dialect dialect, csv_record *record) {
    for (;;) {
        span rest = source_rest(source);
        rest.begin += offset;
        record->count = 0;
        record->problem = NULL;
        if (dialect.separator == ' ') {
            split_at_blanks(rest, record);
        } else {
            split(rest, dialect, record);
        }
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

void csv_print_value(bytes *text, const char *value) {
    if (!strpbrk(value, ",\"\r\n")) {
        bytes_add_string(text, value);
    } else {
        bytes_add_char(text, '"');
        for (; *value; value++) {
            bytes_add(text, *value == '"' ? "\"\"" : value, *value == '"' ? 2 : 1);
        }
        bytes_add_char(text, '"');
    }
}
