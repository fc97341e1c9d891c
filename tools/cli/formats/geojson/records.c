#include "records.h"

#include "../../base/message.h"
#include "../../system/system.h"
#include "names.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

/* A token that the buffer's end cuts short gives a fault at most this far before that end. */
enum { LONGEST_TOKEN = 10 };

void batch_remove_last(batch *lines) {
    const feature *last = &lines->features[--lines->feature_count];
    lines->part_count = last->first_part;
    lines->vertex_count = (size_t)lines->offsets[last->first_part];
    lines->values.size = last->values;
}

/* Moves a line and a column over the text. */
static void count_lines(span text, int64_t *line, int64_t *column) {
    for (const char *end; (end = memchr(text.begin, '\n', span_length(text)));) {
        text.begin = end + 1;
        ++*line;
        *column = 0;
    }
    *column += (int64_t)span_length(text);
}

static bool refuse_copy(const geojson_records *self) {
    return FAIL(
        "%s: this job reads the text twice, but it cannot be copied to a temporary file: %s",
        self->path, strerror(errno));
}

static bool drop_passed_text(geojson_records *self) {
    text_source *source = &self->source;
    const char *begin = source_rest(source).begin;
    if (self->pass == PASS_FIRST && !self->reopen) {
        self->copy = self->copy ? self->copy : system_temporary_file();
        if (!self->copy || fwrite(begin, 1, self->offset, self->copy) != self->offset) {
            return refuse_copy(self);
        }
    }
    count_lines((span){begin, begin + self->offset}, &source->line, &self->column);
    source->start += self->offset;
    self->offset = 0;
    self->has_dropped = true;
    return true;
}

static bool read_more(geojson_records *self) {
    bool drops =
        self->pass == PASS_LAST ||
        (self->pass == PASS_FIRST && (self->has_dropped || self->offset > LOOK_AHEAD_BYTES));
    if (drops && !drop_passed_text(self)) {
        return false;
    }
    if (span_length(source_rest(&self->source)) > MAX_LINE_BYTES) {
        return FAIL("%s:%" PRId64 ": record %" PRId64 " is longer than the limit of %zu MiB",
                    self->path, self->source.line, self->count + 1, MAX_LINE_BYTES >> 20);
    }
    return source_read_more(&self->source);
}

static bool report_fault(const geojson_records *self, const json_scanner *scanner) {
    int64_t line = self->source.line;
    int64_t column = self->column;
    const char *at = scanner->fault;
    count_lines((span){source_rest(&self->source).begin, at}, &line, &column);
    bool in_record = self->place == RECORDS_IN_ARRAY || self->place == RECORDS_IN_SEQUENCE;
    char *record = in_record ? new_string(" record %" PRId64 ":", self->count + 1) : NULL;
    /* A text that stops within a word or a number is cut short too. */
    bool is_cut = !at[strspn(at, "+-.0123456789EINabcdefilnrstuy\\")];
    span found = {at, at + strcspn(at, "\r\n")};
    say("%s:%" PRId64 ":%" PRId64 ":%s expected %s, but %s%.*s", self->path, line, column + 1,
        record ? record : "", scanner->expected,
        is_cut ? "the text ends, so it is truncated" : "found ", is_cut ? 0 : span_quoted(found),
        at);
    free(record);
    return false;
}

/* Sequences that were joined or cut from a collection also have byte-order marks and commas. */
static const char *skip_separators(const char *at) {
    for (;; at += *at == '\xEF' ? 3 : 1) {
        at = json_skip_space(at);
        if (*at != '\x1E' && *at != ',' &&
            !(*at == '\xEF' && strncmp(at, "\xEF\xBB\xBF", 3) == 0)) {
            return at;
        }
    }
}

/* PHP writes an empty object as []. */
static bool may_be_properties(const char *value) {
    return *value == '{' || *value == 'n' || (*value == '[' && *json_skip_space(value + 1) == ']');
}

static const char *scan_record(const geojson_records *self, json_scanner *scanner, const char *at,
                               batch *lines, geojson_record *record) {
    const char *start = at;
    span type = {0};
    bool has_array = false;
    span name;
    for (bool is_first = true; json_scan_key(scanner, &at, is_first, &name); is_first = false) {
        geojson_key key = geojson_key_of(name);
        span *kept = key == KEY_GEOMETRY     ? &record->geometry
                     : key == KEY_PROPERTIES ? &record->properties
                     : key == KEY_TYPE       ? &type
                     : key == KEY_ID         ? &record->id
                     : key == KEY_CRS        ? &record->crs
                                             : NULL;
        if (kept && kept->begin && (key == KEY_GEOMETRY || key == KEY_PROPERTIES)) {
            return json_fault(scanner, name.begin - 1, "this member only once");
        }
        const char *value = at;
        at = key == KEY_GEOMETRY
                 ? geojson_scan_geometry(scanner, at, self->type, lines, &record->found)
                 : json_scan_value(scanner, at);
        if (at && key == KEY_PROPERTIES && !may_be_properties(value)) {
            return json_fault(scanner, value, "an object of properties, or null");
        }
        if (kept) {
            *kept = (span){value, at};
        }
        has_array |= key == KEY_COORDINATES || key == KEY_GEOMETRIES;
    }
    if (!at) {
        return NULL;
    }
    if (type.begin ? json_is_word(type, "Feature")
                   : record->geometry.begin || record->properties.begin) {
        record->found.has_unknown_type |= has_array && !record->geometry.begin;
        return at;
    }
    if (record->geometry.begin || !geojson_type_of(type)) {
        return json_fault(scanner, start, "a feature or a geometry");
    }
    *record = (geojson_record){.geometry = {start, at}};
    return geojson_scan_geometry(scanner, start, self->type, lines, &record->found);
}

/* Makes an object of members, which may have a comma or a brace on either side. */
static void keep_members(bytes *object, span members) {
    members = span_trim(members);
    members.begin += members.begin < members.end && strchr("{,", *members.begin);
    members.end -= members.begin < members.end && members.end[-1] == ',';
    object->size = 0;
    bytes_add_char(object, '{');
    bytes_add(object, members.begin, span_length(members));
    bytes_add_char(object, '}');
    bytes_string(object);
}

/* Tells a collection from a sequence. Returns the place of the array, or of the first record. */
static const char *scan_start(geojson_records *self, json_scanner *scanner, const char *at) {
    const char *start = at = skip_separators(at);
    if (*at == '[' || (!*at && self->source.ended)) {
        self->place = *at ? RECORDS_IN_ARRAY : RECORDS_AT_END;
        return at;
    }
    span type = {0};
    span name;
    for (bool is_first = true; json_scan_key(scanner, &at, is_first, &name); is_first = false) {
        geojson_key key = geojson_key_of(name);
        if (key == KEY_FEATURES) {
            keep_members(&self->head, (span){start, name.begin - 1});
            self->is_collection = true;
            self->place = RECORDS_IN_ARRAY;
            return at;
        }
        const char *value = at;
        at = json_scan_value(scanner, at);
        type = at && key == KEY_TYPE ? (span){value, at} : type;
        if (json_is_word(type, "Feature") || geojson_type_of(type)) {
            break;
        }
    }
    if (at && json_is_word(type, "FeatureCollection")) {
        return json_fault(scanner, at - 1, "the member \"features\"");
    }
    self->place = at ? RECORDS_IN_SEQUENCE : RECORDS_AT_START;
    return at ? start : NULL;
}

static const char *scan_end(geojson_records *self, json_scanner *scanner, const char *at) {
    const char *start = at;
    for (span name; self->is_collection && json_scan_key(scanner, &at, false, &name);) {
        at = geojson_key_of(name) == KEY_FEATURES
                 ? json_fault(scanner, name.begin - 1, "this member only once")
                 : json_scan_value(scanner, at);
    }
    if (!at) {
        return NULL;
    }
    /* DOS programs end a file with a Ctrl-Z. */
    const char *end = at + strspn(at, " \t\r\n\x1A");
    if (*end || !self->source.ended) {
        return json_fault(scanner, end, "nothing after the collection");
    }
    if (self->is_collection) {
        keep_members(&self->tail, (span){start, at - 1});
    }
    self->place = RECORDS_AT_END;
    return end;
}

/* Passes one record, or the text before or after all of them. After a fault it can be repeated. */
static const char *step(geojson_records *self, json_scanner *scanner, const char *at, batch *lines,
                        geojson_record *record) {
    if (self->place == RECORDS_AT_START || self->place == RECORDS_AFTER_ARRAY) {
        return (self->place == RECORDS_AT_START ? scan_start : scan_end)(self, scanner, at);
    }
    if (self->place == RECORDS_IN_SEQUENCE) {
        at = skip_separators(at);
        if (!at[*at == '\x1A'] && self->source.ended) {
            self->place = RECORDS_AT_END;
            return at;
        }
    } else if (!json_scan_item(scanner, &at, self->count == 0)) {
        self->place = at ? RECORDS_AFTER_ARRAY : RECORDS_IN_ARRAY;
        return at;
    }
    if (lines) {
        batch_add_feature(lines, self->count);
    }
    const char *end = scan_record(self, scanner, at, lines, record);
    if (end) {
        record->text = (span){at, end};
        record->has_other_encoding = scanner->saw_other_encoding;
        self->count++;
    } else if (lines) {
        batch_remove_last(lines);
    }
    return end;
}

bool records_next(geojson_records *self, batch *lines, geojson_record *record) {
    do {
        *record = (geojson_record){0};
        if (self->place == RECORDS_AT_END) {
            return true;
        }
        json_scanner scanner = {0};
        span rest = source_rest(&self->source);
        const char *end = step(self, &scanner, rest.begin + self->offset, lines, record);
        if (end) {
            self->offset = (size_t)(end - rest.begin);
        } else if (self->source.ended || rest.end - scanner.fault > LONGEST_TOKEN) {
            return report_fault(self, &scanner);
        } else if (!read_more(self)) {
            return false;
        }
    } while (!record->text.begin);
    return true;
}

bool records_open(geojson_records *self, byte_stream *stream) {
    self->is_open = true;
    return source_open(&self->source, stream, self->path, self->encoding);
}

static byte_stream *reopen_copy(geojson_records *self) {
    self->offset = span_length(source_rest(&self->source));
    if (!drop_passed_text(self) || (fseek(self->copy, 0, SEEK_SET) != 0 && !refuse_copy(self))) {
        return NULL;
    }
    byte_stream *stream = byte_stream_of_open_file(self->copy);
    self->copy = NULL;
    self->encoding = NULL; /* the copy is of the decoded text */
    return stream;
}

bool records_rewind(geojson_records *self) {
    bool ok = true;
    if (self->has_dropped) {
        byte_stream *stream = self->reopen ? self->reopen(self->path) : reopen_copy(self);
        if (!stream) {
            return self->reopen && FAIL("%s: cannot open it a second time", self->path);
        }
        source_close(&self->source);
        ok = records_open(self, stream);
    }
    self->pass = PASS_LAST;
    self->place = RECORDS_AT_START;
    self->offset = 0;
    self->column = self->count = 0;
    return ok;
}

void records_close(geojson_records *self) {
    if (self->is_open) {
        source_close(&self->source);
    }
    if (self->copy) {
        fclose(self->copy);
    }
    free(self->head.data);
    free(self->tail.data);
}
