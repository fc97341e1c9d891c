/* Tables with a column of WKT or hexadecimal WKB. */
#include "../wkt/geometry_text.h"
#include "names.h"
#include "search.h"

/* How far rows with a missing geometry are followed to find one that has it. */
static const size_t LOOK_AHEAD_BYTES = MAX_LINE_BYTES / 128;

static const char SEVERAL[] =
    "more than one column could hold the geometry; choose with --geometry-column";

static bool holds_geometry(span text) {
    /* Without its closing bracket, it was split at the wrong separator. */
    text = span_trim(text);
    return geometry_text_is_likely(text) &&
           (text.end[-1] == ')' || !memchr(text.begin, '(', span_length(text)));
}

/* Gives the place of the last one. */
static size_t count_geometries(const csv_record *record, size_t *place) {
    size_t count = 0;
    for (size_t i = 0; i < record->count; i++) {
        if (holds_geometry(record->fields[i].text)) {
            count++;
            *place = i;
        }
    }
    return count;
}

verdict match_geometry_header(search *s) {
    const char *chosen = s->request->geometry_column;
    size_t place = 0;
    size_t count = 0;
    for (size_t i = 0; i < s->record.count; i++) {
        span name = span_trim(s->record.fields[i].text);
        if (chosen ? span_length(name) && span_is(name, chosen) : csv_is_geometry_name(name)) {
            count++;
            place = i;
        }
    }
    if (count != 1) {
        return count ? search_fail(s, SEVERAL) : NO_MATCH;
    }
    search_take_header(s);
    s->table->columns[place].role = COLUMN_GEOMETRY;
    return MATCH;
}

static verdict take_rows_without_header(search *s, size_t place) {
    if (s->tabular_line) {
        return search_refuse(s);
    }
    search_add_unnamed_columns(s, s->record.count);
    column *geometry = &s->table->columns[place];
    snprintf(geometry->name, sizeof "wkt", "wkt");
    geometry->role = COLUMN_GEOMETRY;
    search_note(s, new_string("found no header; column %zu is taken for the geometry", place + 1));
    return MATCH;
}

verdict match_geometry_row(search *s) {
    size_t place = 0;
    size_t count = count_geometries(&s->record, &place);
    if (count == 0 || (s->comment_length && place == 0)) {
        return NO_MATCH;
    }
    return count == 1 ? take_rows_without_header(s, place) : search_fail(s, SEVERAL);
}

static bool has_missing_value(const csv_record *record) {
    for (size_t i = 0; i < record->count; i++) {
        if (text_is_missing(record->fields[i].text)) {
            return true;
        }
    }
    return false;
}

/* `place` is that of a geometry in a later row. */
static verdict take_line_above_geometry(search *s, size_t place) {
    span name = span_trim(s->record.fields[place].text);
    if (text_is_missing(name)) {
        return take_rows_without_header(s, place);
    }
    if (memchr(name.begin, '(', span_length(name)) ||
        (span_length(name) > 16 && *name.begin == '0')) {
        return search_fail(s, "expected a header or a whole geometry, as the rows below have; name "
                              "the column with --geometry-column");
    }
    search_take_header(s);
    column *geometry = &s->table->columns[place];
    geometry->role = COLUMN_GEOMETRY;
    search_note(s, new_string("column '%s' is taken for the geometry", geometry->name));
    return MATCH;
}

verdict match_geometry_below(search *s) {
    size_t offset = search_offset_below(s);
    size_t last_offset = offset + LOOK_AHEAD_BYTES;
    size_t first_offset = offset;
    size_t place = 0;
    size_t count = 0;
    do {
        if (!search_peek_below(s, s->dialect, &offset)) {
            return FAILED;
        }
        if (s->below.problem || s->below.count != s->record.count) {
            return NO_MATCH;
        }
        count = count_geometries(&s->below, &place);
    } while (count == 0 && has_missing_value(&s->below) && offset < last_offset);
    if (count == 0) {
        return NO_MATCH;
    }
    /* If the next row has a word in that place, this line is a title above the header. */
    if (!search_peek_below(s, s->dialect, &first_offset)) {
        return FAILED;
    }
    span next = s->below.fields[place].text;
    if (!text_is_missing(next) && !holds_geometry(next)) {
        return NO_MATCH;
    }
    return count == 1 ? take_line_above_geometry(s, place) : search_fail(s, SEVERAL);
}
