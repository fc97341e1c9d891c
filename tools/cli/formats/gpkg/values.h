/* SQLite's values as a string of bytes, which is a GeoPackage's opaque row, and their insertion.
 *
 * A value is one byte for its storage class, followed by the 8 bytes of a number, or by a 4-byte
 * length and the bytes of a text or blob. Nothing is converted, so nothing can be lost. */
#ifndef CLI_FORMATS_GPKG_VALUES_H
#define CLI_FORMATS_GPKG_VALUES_H

#include "database.h"

typedef struct sql_value {
    int type; /* SQLITE_NULL, SQLITE_INTEGER and so on */
    union {
        int64_t whole;
        double real;
        const char *data;
    };
    uint32_t size; /* of the data */
} sql_value;

static inline sql_value whole_value(int64_t whole) {
    return (sql_value){.type = SQLITE_INTEGER, .whole = whole};
}

/* Its data lasts until the statement's next step. */
sql_value value_of_column(sqlite3_stmt *statement, int index);
void value_pack(bytes *packed, sql_value value);
/* Returns the value at *cursor, and moves the cursor past it. */
sql_value value_unpack(const char **cursor);
/* Adds nothing for a null, and hexadecimal digits for a blob. */
void value_add_text(bytes *text, sql_value value);

/* Inserts many rows with each statement. A statement has a fixed cost, such as that of updating the
 * counter of an AUTOINCREMENT key, which is greater than the cost of a short row. */
typedef struct inserter {
    database *db;
    bytes packed; /* the caller adds a row's values here, and then calls inserter_end_row */
    char *head;   /* the statement up to its values */
    size_t column_count, row_count, rows_at_once;
    sqlite3_stmt *for_one, *for_many;
} inserter;

/* `columns` is a list in SQL. */
inserter inserter_new(database *db, const char *table, const char *columns, size_t column_count);
void inserter_end_row(inserter *self);
/* Inserts the rows that wait, unless the database has failed, and frees the inserter. */
void inserter_close(inserter *self);

#endif
