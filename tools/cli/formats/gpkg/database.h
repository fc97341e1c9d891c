/* A thin layer over SQLite. The first failure is printed and remembered, and later calls on that
 * database do nothing, so a sequence of statements needs only one check at its end.
 *
 * Statements are formatted by sqlite3_mprintf: "%w" quotes a name, and %Q a text. Only the first
 * statement of a text is ever run, so SQL from an input's schema cannot bring others with it. */
#ifndef CLI_FORMATS_GPKG_DATABASE_H
#define CLI_FORMATS_GPKG_DATABASE_H

#include "../../base/buffer.h"

#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct database {
    sqlite3 *handle;
    const char *shown; /* the file's name in messages */
    const char *table; /* the one that is being read or written, for messages; may be NULL */
    bool is_output, failed;
} database;

/* Opens an existing file to read, and refuses one that is truncated. Close it even on failure. */
bool database_open(database *db, const char *path);
/* Starts a new file, in a transaction. It has no journal, so a failure leaves it damaged. */
bool database_create(database *db, const char *path, const char *shown);
void database_close(database *db);
/* Prints SQLite's last error, unless one has been printed. Returns false. */
bool database_fail(database *db);

/* NULL on failure. */
sqlite3_stmt *sql_prepare(database *db, const char *format, ...);
/* Steps to the next row. At the end or on failure, it frees the statement and returns false. */
bool sql_next(database *db, sqlite3_stmt *statement);
/* A column of the current row; "" for a null. */
const char *sql_text(sqlite3_stmt *statement, int index);
void sql_run(database *db, const char *format, ...);
/* The first value of the first row; 0 if there is none. */
int64_t sql_number(database *db, const char *format, ...);
/* The same for a statement that may name a missing table, column or function. It then returns -1
 * in silence, and sqlite3_errmsg has the cause. */
int64_t sql_try(database *db, const char *format, ...);
/* Adds a new string for the first value of each row. */
void sql_add_strings(database *db, string_list *list, const char *format, ...);

bool sql_has_table(database *db, const char *table);
bool sql_has_column(database *db, const char *table, const char *name);
/* Appends a name in double quotes. */
void sql_add_name(bytes *sql, const char *name);
/* Compares as SQLite compares names, without regard to the case of ASCII letters. */
bool has_sql_name(string_list names, const char *name);

#endif
