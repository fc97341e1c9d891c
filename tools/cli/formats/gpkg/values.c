#include "values.h"

#include "../../base/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PARAMETERS = 999, /* the lowest limit that SQLite has had by default */
    MOST_ROWS_AT_ONCE = 64,
    MOST_WAITING_BYTES = 1 << 18
};

sql_value value_of_column(sqlite3_stmt *statement, int index) {
    /* Each sqlite3_column_ call checks the statement anew, so only one is made. The value that it
     * gives may be read, since no other thread uses the connection meanwhile. */
    sqlite3_value *stored = sqlite3_column_value(statement, index);
    sql_value value = {.type = sqlite3_value_type(stored)};
    if (value.type == SQLITE_INTEGER) {
        value.whole = sqlite3_value_int64(stored);
    } else if (value.type == SQLITE_FLOAT) {
        value.real = sqlite3_value_double(stored);
    } else if (value.type != SQLITE_NULL) {
        const void *data =
            value.type == SQLITE_TEXT ? sqlite3_value_text(stored) : sqlite3_value_blob(stored);
        value.size = data ? (uint32_t)sqlite3_value_bytes(stored) : 0;
        value.data = data ? data : "";
    }
    return value;
}

static bool has_data(int type) { return type == SQLITE_TEXT || type == SQLITE_BLOB; }

void value_pack(bytes *packed, sql_value value) {
    char *start = bytes_room(packed, 1 + sizeof value.whole + value.size);
    char *to = start;
    *to++ = (char)value.type;
    if (has_data(value.type)) {
        memcpy(to, &value.size, sizeof value.size);
        memcpy(to + sizeof value.size, value.data, value.size);
        to += sizeof value.size + value.size;
    } else if (value.type != SQLITE_NULL) {
        memcpy(to, &value.whole, sizeof value.whole);
        to += sizeof value.whole;
    }
    packed->size += (size_t)(to - start);
}

sql_value value_unpack(const char **cursor) {
    const char *from = *cursor;
    sql_value value = {.type = (unsigned char)*from++};
    if (has_data(value.type)) {
        memcpy(&value.size, from, sizeof value.size);
        value.data = from + sizeof value.size;
        from = value.data + value.size;
    } else if (value.type != SQLITE_NULL) {
        memcpy(&value.whole, from, sizeof value.whole);
        from += sizeof value.whole;
    }
    *cursor = from;
    return value;
}

void value_add_text(bytes *text, sql_value value) {
    if (value.type == SQLITE_INTEGER) {
        text->size += number_print_whole(bytes_room(text, NUMBER_MAX_LENGTH), value.whole);
    } else if (value.type == SQLITE_FLOAT) {
        text->size += number_print(bytes_room(text, NUMBER_MAX_LENGTH), value.real, SIMDCLIP_F64);
    } else if (value.type == SQLITE_TEXT) {
        bytes_add(text, value.data, strnlen(value.data, value.size));
    }
    for (size_t i = 0; value.type == SQLITE_BLOB && i < value.size; i++) {
        text->size +=
            (size_t)snprintf(bytes_room(text, 3), 3, "%02X", (unsigned char)value.data[i]);
    }
}

static int bind(sqlite3_stmt *statement, int place, sql_value value) {
    switch (value.type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, place, value.whole);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, place, value.real);
    case SQLITE_TEXT:
        return sqlite3_bind_text64(statement, place, value.data, value.size, SQLITE_STATIC,
                                   SQLITE_UTF8);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(statement, place, value.data, value.size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, place);
    }
}

inserter inserter_new(database *db, const char *table, const char *columns, size_t column_count) {
    bytes head = {0};
    /* This overrides a table's own rule for conflicts, which could drop rows in silence. */
    bytes_add_string(&head, "INSERT OR FAIL INTO ");
    sql_add_name(&head, table);
    bytes_add_string(&head, " (");
    bytes_add_string(&head, columns);
    bytes_add_string(&head, ") VALUES ");
    bytes_string(&head);
    size_t rows = column_count ? MOST_PARAMETERS / column_count : 1;
    return (inserter){.db = db,
                      .head = head.data,
                      .column_count = column_count,
                      .rows_at_once = rows < MOST_ROWS_AT_ONCE ? rows : MOST_ROWS_AT_ONCE};
}

static sqlite3_stmt *prepare_insert(const inserter *self, size_t rows) {
    bytes list = {0};
    for (size_t i = 0; i < rows * self->column_count; i++) {
        bytes_add_string(&list, i == 0 ? "?" : i % self->column_count == 0 ? "),(?" : ",?");
    }
    sqlite3_stmt *statement = sql_prepare(self->db, "%s(%s)", self->head, bytes_string(&list));
    free(list.data);
    return statement;
}

static void insert_waiting_rows(inserter *self) {
    bool at_once = self->row_count == self->rows_at_once;
    size_t rows = at_once ? self->row_count : 1;
    sqlite3_stmt **statement = at_once ? &self->for_many : &self->for_one;
    if (!*statement && self->row_count > 0) {
        *statement = prepare_insert(self, rows);
    }
    const char *cursor = self->packed.data;
    for (size_t done = 0; done < self->row_count && !self->db->failed; done += rows) {
        int status = SQLITE_OK;
        for (size_t i = 0; status == SQLITE_OK && i < rows * self->column_count; i++) {
            status = bind(*statement, (int)i + 1, value_unpack(&cursor));
        }
        if (status != SQLITE_OK || sqlite3_step(*statement) != SQLITE_DONE) {
            database_fail(self->db);
        }
        sqlite3_reset(*statement);
    }
    self->packed.size = self->row_count = 0;
}

void inserter_end_row(inserter *self) {
    if (++self->row_count >= self->rows_at_once || self->packed.size > MOST_WAITING_BYTES) {
        insert_waiting_rows(self);
    }
}

void inserter_close(inserter *self) {
    if (self->row_count > 0) {
        insert_waiting_rows(self);
    }
    sqlite3_finalize(self->for_one);
    sqlite3_finalize(self->for_many);
    free(self->packed.data);
    free(self->head);
    *self = (inserter){0};
}
