/* Tables with a column for each coordinate. */
#include "names.h"
#include "search.h"

#include <stdlib.h>

static const char AXES[] = "xyzw";

static void assign(layer *table, const coordinate_places *found) {
    for (size_t end = 0; end < found->ends; end++) {
        for (size_t axis = 0; axis < found->dimensions; axis++) {
            column *at = &table->columns[found->fields[end][axis]];
            *at = (column){.name = at->name, .role = COLUMN_COORDINATE, .end = end, .axis = axis};
        }
    }
    *(found->ends == 2 ? &table->segment_dimensions : &table->point_dimensions) = found->dimensions;
}

static bool has_numbers_at(const csv_record *record, const coordinate_places *found) {
    for (size_t i = 0; i < found->ends * found->dimensions; i++) {
        size_t place = found->fields[i / found->dimensions][i % found->dimensions];
        if (place >= record->count || !looks_like_number(record->fields[place].text)) {
            return false;
        }
    }
    return true;
}

static bool may_be_prose(const search *s) {
    return s->comment_length || s->dialect.separator == ' ';
}

/* Words between spaces, or in a comment, are a header only if the row below fits them. That row
 * gives the separator, since numpy.savetxt copies its header in as it was typed. */
static verdict take_header(search *s, const coordinate_places *found) {
    const char *separator = NULL;
    if (may_be_prose(s)) {
        for (separator = s->comment_length ? CSV_SEPARATORS : " "; *separator; separator++) {
            size_t offset = search_offset_below(s);
            if (!search_peek_below(s, (csv_dialect){.separator = *separator}, &offset)) {
                return FAILED;
            }
            if (!s->below.problem && (s->below.count == 0 || has_numbers_at(&s->below, found))) {
                break;
            }
        }
        if (!*separator) {
            return NO_MATCH;
        }
    }
    search_take_header(s);
    if (separator) {
        s->dialect = (csv_dialect){.separator = *separator};
    }
    assign(s->table, found);
    return MATCH;
}

static size_t find_name(const csv_record *header, const char *name) {
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < header->count; i++) {
        span text = span_trim(header->fields[i].text);
        if (*name && span_is(text, name) &&
            (found == SIZE_MAX || memcmp(text.begin, name, strlen(name)) == 0)) {
            found = i;
        }
    }
    return found;
}

static size_t find_unnamed(const csv_record *record, const char *name) {
    char *end = NULL;
    size_t number = strncmp(name, "field_", 6) == 0 ? strtoul(name + 6, &end, 10) : 0;
    return number > 0 && number <= record->count && !*end ? number - 1 : SIZE_MAX;
}

/* False unless every name is found. A track's id gets the place after its coordinates. */
static bool place_names(const search *s, size_t (*find)(const csv_record *, const char *),
                        coordinate_places *found) {
    bool is_track = s->request->track.count > 0;
    string_list names = is_track ? s->request->track : s->request->columns;
    size_t ends = names.count > 3 ? 2 : 1;
    size_t each = names.count / ends;
    *found = (coordinate_places){.ends = ends, .dimensions = is_track ? 2 : each};
    for (size_t i = 0; i < names.count; i++) {
        if ((found->fields[i / each][i % each] = find(&s->record, names.items[i])) == SIZE_MAX) {
            return false;
        }
    }
    return true;
}

verdict match_chosen_columns(search *s) {
    coordinate_places found;
    verdict result = NO_MATCH;
    if (place_names(s, find_name, &found)) {
        result = take_header(s, &found);
    } else if (!s->comment_length && place_names(s, find_unnamed, &found) &&
               has_numbers_at(&s->record, &found)) {
        search_add_unnamed_columns(s, s->record.count);
        assign(s->table, &found);
        result = MATCH;
    }
    if (result == MATCH && s->request->track.count == 3) {
        s->table->track_id_column = found.fields[0][2];
    }
    return result;
}

static verdict refuse_names(search *s, const coordinate_places *found) {
    char *cause = new_string("%s; name the coordinates with --columns", found->problem);
    if (may_be_prose(s) && !*s->problem) {
        snprintf(s->problem, sizeof s->problem, "%s", cause);
    }
    verdict result = may_be_prose(s) ? NO_MATCH : search_fail(s, cause);
    free(cause);
    return result;
}

verdict match_standard_header(search *s) {
    coordinate_places found;
    if (csv_find_standard_names(&s->record, &found)) {
        return take_header(s, &found);
    }
    coordinate_places usual;
    bool has_usual_segments = csv_find_usual_names(&s->record, &usual) && usual.ends == 2;
    bool lacks_only_z = found.dimensions > 2;
    return *found.problem && (lacks_only_z || !has_usual_segments) ? refuse_names(s, &found)
                                                                   : NO_MATCH;
}

verdict match_usual_header(search *s) {
    coordinate_places found;
    if (!csv_find_usual_names(&s->record, &found)) {
        return *found.problem ? refuse_names(s, &found) : NO_MATCH;
    }
    verdict result = take_header(s, &found);
    if (result == MATCH) {
        bytes names = {0};
        for (size_t i = 0; i < found.ends * found.dimensions; i++) {
            size_t place = found.fields[i / found.dimensions][i % found.dimensions];
            bytes_add_string(&names, i ? "," : "");
            bytes_add_string(&names, s->table->columns[place].name);
        }
        search_note(s, new_string("each row is taken for a %s, as with --columns=%s%s",
                                  found.ends == 2 ? "segment" : "point", bytes_string(&names),
                                  found.ends == 2 ? "" : "; --track joins rows into lines"));
        free(names.data);
    }
    return result;
}

/* Whether the fields from `first` on are 0, 1, 2 and so on, as pandas heads an array's columns. */
static bool counts_columns(const csv_record *record, size_t first) {
    for (size_t i = first; i < record->count; i++) {
        const char digit[] = {(char)('0' + i - first), '\0'};
        if (!span_is(span_trim(record->fields[i].text), digit)) {
            return false;
        }
    }
    return true;
}

/* 0,1,2,3 is also a segment, but hardly one that stands above numbers with decimal points. */
static verdict match_counting_header(search *s, size_t first) {
    if (!counts_columns(&s->record, first)) {
        return NO_MATCH;
    }
    size_t offset = search_offset_below(s);
    if (!search_peek_below(s, s->dialect, &offset)) {
        return FAILED;
    }
    const csv_record *below = &s->below;
    bool has_point = below->count && memchr(below->fields[0].text.begin, '.',
                                            (size_t)(below->end - below->fields[0].text.begin));
    return first > 0 || has_point ? MATCH : NO_MATCH;
}

void add_plain_segment_columns(search *s) {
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

verdict match_number_row(search *s) {
    size_t count = count_numbers(&s->record);
    bool has_index = count == s->record.count - 1 && span_length(s->record.fields[0].text) == 0 &&
                     counts_columns(&s->record, 1);
    if (s->comment_length || count < 4 || count + has_index != csv_used_fields(&s->record)) {
        return NO_MATCH;
    }
    if (s->tabular_line || *s->problem ||
        (s->dialect.separator == ' ' && s->words_above == count)) {
        return search_refuse(s);
    }
    if (count != 2 * s->request->window_dimensions) {
        char *cause = new_string("%zu columns and no header, so it is ambiguous which are "
                                 "coordinates; add a header such as id,x0,y0,x1,y1, or give "
                                 "--columns=field_2,field_3,field_4,field_5 or the like",
                                 count);
        search_fail(s, cause);
        free(cause);
        return FAILED;
    }
    verdict header = match_counting_header(s, has_index);
    if (header == FAILED) {
        return FAILED;
    }
    if (has_index) {
        layer_add_column(s->table, new_string("index"), COLUMN_CARRIED);
    }
    if (header == MATCH) {
        source_consume(s->source, s->record.end);
    }
    add_plain_segment_columns(s);
    char *names = layer_list_columns(s->table, COLUMN_COORDINATE);
    search_note(s, new_string("%s; the columns are taken for %s",
                              header == MATCH ? "the row 0, 1, 2... is skipped as a header"
                                              : "found no header",
                              names));
    free(names);
    return MATCH;
}
