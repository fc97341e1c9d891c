#include "csv_header.h"

#include "base/message.h"
#include "wkt_parse.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char AXES[] = "xyzw";
enum { AXIS_COUNT = 4, SUFFIX_COUNT = 3 };

typedef struct search {
    text_source *source;
    const read_request *request;
    layer *table;
    csv_dialect dialect;
    csv_record record;
    bytes previous; /* the last line passed over: a header, if WKT turns out to follow it */
    int64_t first_line, tabular_line; /* of those passed over; the latter looks like a row */
    char excerpt[64];                 /* of the tabular line, or else the first */
    const char *width_problem;        /* the reader's message, if that line has too many fields */
} search;

typedef enum verdict { NO_MATCH, MATCH, FAILED } verdict;

static verdict verdict_of(bool ok) { return ok ? MATCH : FAILED; }

bool csv_is_geometry_name(span name) {
    static const char *const names[] = {"wkt", "geometry", "geom", "the_geom", "wkt_geom"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (span_is(span_trim(name), names[i])) {
            return true;
        }
    }
    return false;
}

/* Reads names such as x0, "X 1", y_2 and "x0 (m)". */
static bool parse_coordinate_name(span name, size_t *axis, size_t *suffix) {
    name = span_trim(name);
    const char *letter = span_length(name) ? strchr(AXES, tolower((unsigned char)*name.begin)) : 0;
    if (!letter) {
        return false;
    }
    const char *at = name.begin + 1;
    at += at < name.end && (*at == '_' || *at == ' ');
    if (at == name.end || *at < '0' || *at >= '0' + SUFFIX_COUNT) {
        return false;
    }
    *axis = (size_t)(letter - AXES);
    *suffix = (size_t)(*at - '0');
    span unit = span_trim((span){at + 1, name.end});
    return span_length(unit) == 0 || *unit.begin == '(' || *unit.begin == '[';
}

static void add_named_columns(search *s, const csv_record *header) {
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
}

static verdict match_segment_header(search *s) {
    size_t counts[AXIS_COUNT][SUFFIX_COUNT] = {{0}};
    size_t places[AXIS_COUNT][SUFFIX_COUNT] = {{0}};
    for (size_t i = 0; i < s->record.count; i++) {
        size_t axis = 0;
        size_t suffix = 0;
        if (parse_coordinate_name(s->record.fields[i].text, &axis, &suffix)) {
            counts[axis][suffix]++;
            places[axis][suffix] = i;
        }
    }
    size_t base = counts[0][0] || counts[1][0] || !(counts[0][2] || counts[1][2]) ? 0 : 1;
    size_t found = counts[0][base] + counts[0][base + 1] + counts[1][base] + counts[1][base + 1];
    if (found < 2 || s->request->geometry_column) {
        return NO_MATCH;
    }
    size_t dimensions = 2;
    for (size_t axis = 2; axis < AXIS_COUNT; axis++) {
        dimensions = counts[axis][base] || counts[axis][base + 1] ? axis + 1 : dimensions;
    }
    add_named_columns(s, &s->record);
    for (size_t i = 0; i < 2 * dimensions; i++) {
        size_t axis = i / 2;
        size_t suffix = base + i % 2;
        if (counts[axis][suffix] != 1) {
            return verdict_of(FAIL(
                "%s:%" PRId64 ": the header has %s column %c%zu", s->source->name, s->source->line,
                counts[axis][suffix] ? "more than one" : "no", AXES[axis], suffix));
        }
        column *coordinate = &s->table->columns[places[axis][suffix]];
        *coordinate = (column){coordinate->name, COLUMN_COORDINATE, i % 2, axis};
    }
    s->table->segment_dimensions = dimensions;
    source_consume(s->source, s->record.end);
    return MATCH;
}

/* Counts the fields that pass the test, and gives the last of them. */
static size_t count_fields(const search *s, bool (*test)(const search *, span), size_t *place) {
    size_t count = 0;
    for (size_t i = 0; i < s->record.count; i++) {
        if (test(s, s->record.fields[i].text)) {
            count++;
            *place = i;
        }
    }
    return count;
}

static bool names_geometry(const search *s, span text) {
    const char *chosen = s->request->geometry_column;
    text = span_trim(text);
    return chosen ? span_length(text) && span_is(text, chosen) : csv_is_geometry_name(text);
}

static bool holds_geometry(const search *s, span text) {
    /* Without its closing bracket, it was split at the wrong separator. */
    text = span_trim(text);
    return !s->request->geometry_column && wkt_is_likely(text) &&
           (text.end[-1] == ')' || !memchr(text.begin, '(', span_length(text)));
}

static bool holds_number(const search *s, span text) {
    (void)s;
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

static verdict refuse_several_geometries(const search *s) {
    return verdict_of(FAIL("%s:%" PRId64 ": more than one column could hold the geometry; choose "
                           "with --geometry-column",
                           s->source->name, s->source->line));
}

static verdict match_geometry_header(search *s) {
    size_t place = 0;
    size_t count = count_fields(s, names_geometry, &place);
    if (count != 1) {
        return count ? refuse_several_geometries(s) : NO_MATCH;
    }
    add_named_columns(s, &s->record);
    s->table->columns[place].role = COLUMN_GEOMETRY;
    source_consume(s->source, s->record.end);
    return MATCH;
}

static verdict refuse_header(const search *s) {
    int64_t line = s->tabular_line ? s->tabular_line : s->first_line;
    if (s->width_problem) {
        return verdict_of(FAIL("%s:%" PRId64 ": %s", s->source->name, line, s->width_problem));
    }
    if (s->request->geometry_column) {
        return verdict_of(FAIL("%s:%" PRId64 ": found no column named '%s'", s->source->name, line,
                               s->request->geometry_column));
    }
    return verdict_of(FAIL("%s:%" PRId64 ": expected a header with x0,y0,x1,y1 or a wkt column, "
                           "or a row of four numbers, but found '%s'",
                           s->source->name, line, s->excerpt));
}

static verdict match_geometry_row(search *s) {
    size_t place = 0;
    size_t count = count_fields(s, holds_geometry, &place);
    if (count != 1) {
        return count ? refuse_several_geometries(s) : NO_MATCH;
    }
    bytes_string(&s->previous);
    text_source above = {.text = s->previous, .ended = true};
    csv_record header = {0};
    csv_peek(&above, s->dialect, &header);
    bool named =
        !header.problem && header.count == s->record.count && csv_used_fields(&header) > place;
    /* A row above with a bracket in the geometry's place is broken data, not a header. */
    bool broken = named && memchr(header.fields[place].text.begin, '(',
                                  span_length(header.fields[place].text));
    if (named) {
        add_named_columns(s, &header);
    }
    free(header.fields);
    if (broken || (!named && s->tabular_line)) {
        return refuse_header(s);
    }
    for (size_t i = 0; !named && i < s->record.count; i++) {
        char *name = i == place ? new_string("wkt") : new_string("field_%zu", i + 1);
        layer_add_column(s->table, name, COLUMN_CARRIED);
    }
    s->table->columns[place].role = COLUMN_GEOMETRY;
    return MATCH;
}

static void add_plain_segment_columns(search *s) {
    size_t dimensions = s->table->segment_dimensions = s->request->window_dimensions;
    for (size_t i = 0; i < 2 * dimensions; i++) {
        size_t end = i / dimensions;
        size_t axis = i % dimensions;
        column *added =
            layer_add_column(s->table, new_string("%c%zu", AXES[axis], end), COLUMN_COORDINATE);
        added->end = end;
        added->axis = axis;
    }
}

static verdict match_number_row(search *s) {
    size_t place = 0;
    size_t count = count_fields(s, holds_number, &place);
    if (count < 4 || count != csv_used_fields(&s->record) || s->request->geometry_column) {
        return NO_MATCH;
    }
    if (s->tabular_line) {
        return refuse_header(s);
    }
    if (count != 2 * s->request->window_dimensions) {
        return verdict_of(FAIL("%s:%" PRId64 ": %zu columns and no header, so it is ambiguous "
                               "which are coordinates; add a header such as id,x0,y0,x1,y1",
                               s->source->name, s->source->line, count));
    }
    add_plain_segment_columns(s);
    return MATCH;
}

static verdict match_line(search *s) {
    static verdict (*const matchers[])(search *) = {match_segment_header, match_geometry_header,
                                                    match_geometry_row, match_number_row};
    bool tabular = false;
    const char *width_problem = NULL;
    for (size_t i = 0; i < COUNT_OF(matchers); i++) {
        /* Commas come last, as they also stand within numbers and WKT. */
        for (const char *separator = "\t;,"; *separator; separator++) {
            s->dialect = (csv_dialect){.separator = *separator};
            if (!csv_peek(s->source, s->dialect, &s->record)) {
                return FAILED;
            }
            if (s->record.problem && s->record.count == MAX_COLUMNS) {
                width_problem = s->record.problem;
            }
            if (s->record.problem || (s->record.count == 1 && *separator != ',')) {
                continue;
            }
            size_t place = 0;
            tabular |=
                csv_used_fields(&s->record) >= 4 || count_fields(s, holds_number, &place) > 1;
            verdict found = matchers[i](s);
            if (found != NO_MATCH) {
                return found;
            }
        }
    }
    if ((tabular || width_problem) && !s->tabular_line) {
        s->tabular_line = s->source->line;
        s->width_problem = width_problem;
    }
    return NO_MATCH;
}

static verdict find_table(search *s) {
    for (int passed = 0; passed <= MAX_TITLE_LINES && !source_is_done(s->source);) {
        span line;
        if (!source_peek_line(s->source, &line)) {
            return FAILED;
        }
        if (strspn(line.begin, " \t,;") < span_length(line)) {
            s->first_line = s->first_line ? s->first_line : s->source->line;
            verdict found = match_line(s);
            if (found != NO_MATCH || !source_peek_line(s->source, &line)) {
                return found == MATCH ? MATCH : FAILED;
            }
            if (s->source->line == s->first_line || s->source->line == s->tabular_line) {
                span text = span_trim(line);
                snprintf(s->excerpt, sizeof s->excerpt, "%.*s", span_quoted(text), text.begin);
            }
            s->previous.size = 0;
            bytes_add(&s->previous, line.begin, span_length(line));
            passed++;
        }
        source_consume(s->source, line.end);
    }
    if (s->first_line) {
        return refuse_header(s);
    }
    add_plain_segment_columns(s);
    return MATCH;
}

bool csv_read_header(text_source *source, const read_request *request, csv_dialect *dialect,
                     layer *table) {
    search s = {.source = source, .request = request, .table = table, .dialect = {',', false}};
    verdict found = find_table(&s);
    *dialect = s.dialect;
    free(s.record.fields);
    free(s.previous.data);
    return found == MATCH;
}
