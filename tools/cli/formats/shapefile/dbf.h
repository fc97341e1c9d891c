/* Reads the dBASE table that holds a Shapefile's fields.
 *
 * Its header has 32 bytes, a descriptor of 32 bytes for each field, and an end mark. Records of one
 * size follow. Each starts with a byte that says whether it is deleted, and then has each value as
 * text, padded with spaces to its field's width. */
#ifndef CLI_FORMATS_SHAPEFILE_DBF_H
#define CLI_FORMATS_SHAPEFILE_DBF_H

#include "../../base/layer.h"
#include "../binary/file_view.h"
#include "code_page.h"

enum {
    DBF_HEAD_BYTES = 32,
    DBF_COUNT_AT = 4,
    DBF_HEADER_SIZE_AT = 8,
    DBF_RECORD_SIZE_AT = 10,
    DBF_LANGUAGE_AT = 29,
    DBF_DESCRIPTOR_BYTES = 32,
    DBF_NAME_BYTES = 11,
    DBF_TYPE_AT = 11,
    DBF_WIDTH_AT = 16,
    DBF_DECIMALS_AT = 17,
    DBF_HEADER_END = '\r',
    DBF_FILE_END = 0x1A,
    DBF_DELETED = '*'
};

typedef struct dbf_field {
    char name[DBF_NAME_BYTES + 1]; /* in the table's code page */
    char type; /* C for text, N or F for a number, D for a date, L for a boolean */
    uint8_t width, decimals;
    size_t offset; /* in a record */
} dbf_field;

/* All zeros stand for a Shapefile without this file. */
typedef struct dbf_table {
    file_view file;
    code_page encoding;
    dbf_field *fields;
    size_t field_count, header_size, record_size;
    uint32_t record_count;
    uint8_t language_driver;
    bool is_unusual; /* it has memo fields, or a layout of some other dialect of dBASE */
} dbf_table;

/* Leaves the encoding to the caller. False after a message; the table must be closed even then. */
bool dbf_open(dbf_table *table, const char *path);
void dbf_close(dbf_table *table);

/* `file` is any view of the table's file. NULL after a message. */
static inline const uint8_t *dbf_record(const dbf_table *table, file_view *file, uint64_t number) {
    return view_bytes(file, table->header_size + number * table->record_size, table->record_size);
}

/* The bytes of a value, without their padding. */
const uint8_t *dbf_value(const dbf_field *field, const uint8_t *record, size_t *length);
value_type dbf_value_type(const dbf_field *field);
/* Adds a value as direct.h wants it for zones. False if code_page_decode is. */
bool dbf_add_text(bytes *text, const dbf_table *table, size_t index, const uint8_t *record);
bool dbf_record_is_utf8(const dbf_table *table, const uint8_t *record);

#endif
