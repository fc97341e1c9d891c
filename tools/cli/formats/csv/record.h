/* Splits CSV text into fields, as RFC 4180 says, with any separator and line end. */
#ifndef CLI_FORMATS_CSV_RECORD_H
#define CLI_FORMATS_CSV_RECORD_H

#include "../text/source.h"

enum { MAX_COLUMNS = 16384 };

typedef struct csv_dialect {
    char separator; /* a space stands for any run of spaces and tabs */
    bool padded;    /* a space follows each separator, and is no part of the field */
} csv_dialect;

typedef struct csv_field {
    span text; /* within its quotes, if any */
    bool quoted;
} csv_field;

typedef struct csv_record {
    csv_field *fields; /* they point into the source, until that reads more */
    size_t count, capacity;
    const char *end;
    const char *problem; /* why it is malformed, or NULL */
} csv_record;

/* Splits the next record without consuming it. False if the source failed. */
bool csv_peek(text_source *source, csv_dialect dialect, csv_record *record);
/* The same for the record that starts `offset` bytes into the unconsumed text. */
bool csv_peek_at(text_source *source, size_t offset, csv_dialect dialect, csv_record *record);
/* Adds the field's value, in which a doubled quote is one. */
void csv_add_value(bytes *target, csv_field field);
/* The reverse, for commas: adds the value, in quotes if it needs them. */
void csv_print_value(bytes *text, const char *value);
/* The number of fields up to the last that is not blank. */
size_t csv_used_fields(const csv_record *record);

#endif
