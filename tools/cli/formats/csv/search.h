/* The search for a table's first line. Each matcher knows one form of that line. */
#ifndef CLI_FORMATS_CSV_SEARCH_H
#define CLI_FORMATS_CSV_SEARCH_H

#include "../reader.h"
#include "record.h"

typedef struct search {
    text_source *source;
    const read_request *request;
    layer *table;
    csv_dialect dialect;
    csv_record record;                /* the line that is tried, without the # of a comment */
    size_t comment_length;            /* of that #, with the spaces after it */
    csv_record below;                 /* for looking ahead */
    size_t words_above;               /* in the last line passed over that is no comment */
    int64_t first_line, tabular_line; /* of those passed over; the latter looks like a row */
    char excerpt[64];                 /* of the tabular line, or else the first */
    char problem[128];                /* with the tabular line, if more is known */
} search;

/* After MATCH the table has its columns, and a header is consumed. */
typedef enum verdict { NO_MATCH, MATCH, FAILED } verdict;

verdict match_chosen_columns(search *s);
verdict match_standard_header(search *s);
verdict match_usual_header(search *s);
verdict match_number_row(search *s);
verdict match_geometry_header(search *s);
verdict match_geometry_below(search *s);
verdict match_geometry_row(search *s);

/* Says why no line matched. */
verdict search_refuse(const search *s);
/* Says the cause after the place of the line that is tried. */
verdict search_fail(const search *s, const char *cause);
/* Says what was guessed, after the same place. Takes ownership of the text. */
void search_note(const search *s, char *assumption);

/* Takes the columns' names from the line that is tried, and consumes it. */
void search_take_header(search *s);
/* Adds x0, y0, x1, y1, with as many dimensions as the window has. */
void add_plain_segment_columns(search *s);
/* Adds the columns field_1, field_2 and so on. */
void search_add_unnamed_columns(search *s, size_t count);
/* Splits into `below` the next row after *offset that is not blank or a comment, and moves the
 * offset past it. It has no fields at the end of the text. False if the source failed. */
bool search_peek_below(search *s, csv_dialect dialect, size_t *offset);
/* The offset of the line after the one that is tried. */
size_t search_offset_below(const search *s);

bool looks_like_number(span text);
size_t count_numbers(const csv_record *record);

/* In the order to try them. Commas come late, as they also stand within numbers and WKT. */
#define CSV_SEPARATORS "\t;|, "

#endif
