#include "header.h"

#include "search.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MAX_TITLE_LINES = 100 };

typedef struct matcher {
    verdict (*match)(search *s);
    bool takes_spaces; /* as separators */
} matcher;

/* The forms that the request leaves open, from the surest guess to the weakest. */
static const matcher *matchers_for(const read_request *request) {
    static const matcher by_columns[] = {{match_chosen_columns, true}, {0}};
    static const matcher by_geometry[] = {{match_geometry_header, false}, {0}};
    static const matcher any[] = {{match_standard_header, true},
                                  {match_geometry_header, false},
                                  {match_geometry_row, false},
                                  {match_geometry_below, false},
                                  {match_usual_header, true},
                                  {match_number_row, true},
                                  {0}};
    return request->columns.count || request->track.count ? by_columns
           : request->geometry_column                     ? by_geometry
                                                          : any;
}

static verdict match_line(search *s) {
    bool tabular = false;
    size_t words = 0;
    for (const matcher *form = matchers_for(s->request); form->match; form++) {
        for (const char *separator = CSV_SEPARATORS; *separator; separator++) {
            bool is_space = *separator == ' ';
            if (is_space && !form->takes_spaces) {
                continue;
            }
            s->dialect = (csv_dialect){.separator = *separator};
            const csv_record *record = &s->record;
            if (!csv_peek_at(s->source, s->comment_length, s->dialect, &s->record)) {
                return FAILED;
            }
            if (record->problem && record->count == MAX_COLUMNS && !is_space && !s->tabular_line) {
                snprintf(s->problem, sizeof s->problem, "%s", record->problem);
                tabular = true;
            }
            if (record->problem || (record->count <= 1 && *separator != ',')) {
                continue;
            }
            words = is_space ? record->count : words;
            tabular |= !is_space && (csv_used_fields(record) >= 4 || count_numbers(record) > 1);
            tabular |= is_space && !s->comment_length && 2 * count_numbers(record) > record->count;
            verdict found = form->match(s);
            if (found != NO_MATCH) {
                return found;
            }
        }
    }
    s->tabular_line = tabular && !s->tabular_line ? s->source->line : s->tabular_line;
    s->words_above = s->comment_length ? s->words_above : words;
    return NO_MATCH;
}

/* A # before a separator is the name of a column. */
static size_t comment_length(span line) {
    bool is_comment = *line.begin == '#' && !strchr("\t;|,", line.begin[1]);
    return is_comment ? strspn(line.begin, "# ") : 0;
}

static verdict find_table(search *s) {
    int titles = 0;
    for (int passed = 0; passed <= MAX_TITLE_LINES && !source_is_done(s->source);) {
        span line;
        if (!source_peek_line(s->source, &line)) {
            return FAILED;
        }
        if (strspn(line.begin, CSV_SEPARATORS) < span_length(line)) {
            s->first_line = s->first_line ? s->first_line : s->source->line;
            s->comment_length = comment_length(line);
            int64_t number = s->source->line;
            verdict found = match_line(s);
            if (found == MATCH && titles > 0) {
                search_note(
                    s, new_string("the text above line %" PRId64 " is taken for a title", number));
            }
            if (found != NO_MATCH || !source_peek_line(s->source, &line)) {
                return found == MATCH ? MATCH : FAILED;
            }
            if (number == s->first_line || number == s->tabular_line) {
                span text = span_trim(line);
                snprintf(s->excerpt, sizeof s->excerpt, "%.*s", span_quoted(text), text.begin);
            }
            bool is_comment = *line.begin == '#';
            titles += !is_comment && strncmp(line.begin, "sep=", 4) != 0;
            passed += !is_comment || s->tabular_line;
        }
        source_consume(s->source, line.end);
    }
    if (titles > 0 || s->tabular_line) {
        return search_refuse(s);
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
    free(s.below.fields);
    return found == MATCH;
}
