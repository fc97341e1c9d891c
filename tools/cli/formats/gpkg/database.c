#include "database.h"

#include "../../base/message.h"
#include "../../base/path.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool database_fail(database *db) {
    if (db->failed) {
        return false;
    }
    db->failed = true;
    int code = sqlite3_errcode(db->handle);
    bool is_of_system = code == SQLITE_IOERR || code == SQLITE_CANTOPEN;
    int number = is_of_system ? sqlite3_system_errno(db->handle) : 0;
    const char *action = db->is_output            ? "cannot write"
                         : code == SQLITE_CORRUPT ? "the file is truncated or damaged: cannot read"
                                                  : "cannot read";
    return FAIL("%s: %s %s%s%s: %s", db->shown, action, db->table ? "the table '" : "it",
                db->table ? db->table : "", db->table ? "'" : "",
                number ? strerror(number) : sqlite3_errmsg(db->handle));
}

/* SQLite may take any name that starts with "file:" for a URI, so every path is made one. */
static bool open_path(database *db, const char *path, const char *parameters, int flags) {
    /* The statistics take a lock at each allocation. Once SQLite has started, this has no effect.
     */
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    bytes uri = {0};
    bytes_add_string(&uri, "file:");
    for (const char *c = path; *c; c++) {
        uri.size += (size_t)snprintf(bytes_room(&uri, 4), 4, "%%%02X", (unsigned char)*c);
    }
    bytes_add_string(&uri, parameters);
    flags |= SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    int status = sqlite3_open_v2(bytes_string(&uri), &db->handle, flags, NULL);
    free(uri.data);
    return status == SQLITE_OK || database_fail(db);
}

/* SQLite itself takes the missing part of a last page for zeros. */
static bool check_header(const char *path, bool *uses_log) {
    static const char MARK[] = "SQLite format 3";
    unsigned char header[20] = {0};
    struct stat status;
    FILE *file = stat(path, &status) == 0 ? fopen(path, "rb") : NULL;
    if (!file) {
        return FAIL("%s: %s", path, strerror(errno));
    }
    size_t size = fread(header, 1, sizeof header, file);
    fclose(file);
    if (size < sizeof header || memcmp(header, MARK, sizeof MARK) != 0) {
        return FAIL("%s: cannot open it: it does not start as a GeoPackage does; if it has another "
                    "format, name that with --input-format",
                    path);
    }
    *uses_log = header[18] == 2;
    /* The field has two bytes, so it holds 1 for the largest size. */
    long page_size = header[16] * 256 + header[17];
    page_size = page_size <= 1 ? 65536 : page_size;
    return status.st_size % page_size == 0 ||
           FAIL("%s: the dataset is truncated: it ends within page %lld", path,
                (long long)(status.st_size / page_size) + 1);
}

bool database_open(database *db, const char *path) {
    *db = (database){.shown = path};
    bool uses_log = false;
    if (!check_header(path, &uses_log)) {
        db->failed = true;
        return false;
    }
    /* A file in write-ahead mode that has no log is complete, and is open nowhere else. Unless told
     * so, SQLite would leave two new files beside it, or fail in a folder that is read-only. */
    char *log = new_string("%s-wal", path);
    bool is_at_rest = uses_log && !path_is_file(log);
    free(log);
    if (open_path(db, path, is_at_rest ? "?immutable=1" : "", SQLITE_OPEN_READONLY)) {
        sqlite3_busy_timeout(db->handle, 5000);
        sql_run(db, "PRAGMA cell_size_check = ON");
        /* All reads then see one state of the file. */
        sql_run(db, "BEGIN");
        sql_run(db, "SELECT count(*) FROM sqlite_master");
    }
    return !db->failed;
}

bool database_create(database *db, const char *path, const char *shown) {
    *db = (database){.shown = shown, .is_output = true};
    if (open_path(db, path, "", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE)) {
        /* Some systems turn this on, and it forbids writing the nodes of an R-tree. */
        sqlite3_db_config(db->handle, SQLITE_DBCONFIG_DEFENSIVE, 0, NULL);
        sql_run(db, "PRAGMA journal_mode = OFF");
        sql_run(db, "PRAGMA synchronous = OFF");
        /* Rows are copied as they are, in any order of their tables. */
        sql_run(db, "PRAGMA foreign_keys = OFF");
        sql_run(db, "PRAGMA ignore_check_constraints = ON");
        sql_run(db, "BEGIN");
    }
    return !db->failed;
}

void database_close(database *db) {
    sqlite3_close(db->handle);
    db->handle = NULL;
}

static sqlite3_stmt *prepare(database *db, bool may_fail, const char *format, va_list arguments) {
    if (db->failed) {
        return NULL;
    }
    char *sql = sqlite3_vmprintf(format, arguments);
    sqlite3_stmt *statement = NULL;
    int status = sql ? sqlite3_prepare_v2(db->handle, sql, -1, &statement, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    if (status != SQLITE_OK && !(may_fail && status == SQLITE_ERROR)) {
        database_fail(db);
    }
    return statement;
}

/* Declares `statement`, from the arguments that follow `format`. */
#define PREPARE(may_fail)                                                                          \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    sqlite3_stmt *statement = prepare(db, may_fail, format, arguments);                            \
    va_end(arguments)

sqlite3_stmt *sql_prepare(database *db, const char *format, ...) {
    PREPARE(false);
    return statement;
}

bool sql_next(database *db, sqlite3_stmt *statement) {
    int status = statement && !db->failed ? sqlite3_step(statement) : SQLITE_DONE;
    if (status == SQLITE_ROW) {
        return true;
    }
    if (status != SQLITE_DONE) {
        database_fail(db);
    }
    sqlite3_finalize(statement);
    return false;
}

const char *sql_text(sqlite3_stmt *statement, int index) {
    const char *text = (const char *)sqlite3_column_text(statement, index);
    return text ? text : "";
}

static int64_t first_number(database *db, sqlite3_stmt *statement, bool may_fail) {
    int status = statement ? sqlite3_step(statement) : SQLITE_ERROR;
    int64_t number = status == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    if (may_fail && status == SQLITE_ERROR) {
        number = -1;
    } else if (status != SQLITE_ROW && status != SQLITE_DONE) {
        database_fail(db);
    }
    sqlite3_finalize(statement);
    return number;
}

void sql_run(database *db, const char *format, ...) {
    PREPARE(false);
    first_number(db, statement, false);
}

int64_t sql_number(database *db, const char *format, ...) {
    PREPARE(false);
    return first_number(db, statement, false);
}

int64_t sql_try(database *db, const char *format, ...) {
    PREPARE(true);
    return first_number(db, statement, true);
}

void sql_add_strings(database *db, string_list *list, const char *format, ...) {
    PREPARE(false);
    while (sql_next(db, statement)) {
        add_string(list, new_string("%s", sql_text(statement, 0)));
    }
}

bool sql_has_table(database *db, const char *table) {
    return sql_number(
        db, "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = %Q COLLATE NOCASE", table);
}

bool sql_has_column(database *db, const char *table, const char *name) {
    return sql_number(db, "SELECT 1 FROM pragma_table_info(%Q) WHERE name = %Q COLLATE NOCASE",
                      table, name);
}

void sql_add_name(bytes *sql, const char *name) {
    bytes_add_char(sql, '"');
    for (const char *quote; (quote = strchr(name, '"')); name = quote + 1) {
        bytes_add(sql, name, (size_t)(quote - name));
        bytes_add_string(sql, "\"\"");
    }
    bytes_add_string(sql, name);
    bytes_add_char(sql, '"');
}

bool has_sql_name(string_list names, const char *name) {
    size_t i = 0;
    while (i < names.count && sqlite3_stricmp(names.items[i], name) != 0) {
        i++;
    }
    return i < names.count;
}
