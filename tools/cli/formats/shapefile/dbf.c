#include "dbf.h"

#include "../../base/message.h"
#include "../../base/number.h"
#include "../binary/one_layer.h"

#include <inttypes.h>
#include <stdlib.h>

/* The widest fields whose every value fits 32 and 64 bits. */
enum { WIDEST_INTEGER = 9, WIDEST_INTEGER64 = 18, DATE_WIDTH = 8 };

/* Returns the size of the records that the fields make up. */
static size_t read_fields(dbf_table *table, const uint8_t *header) {
    size_t most = (table->header_size - DBF_HEAD_BYTES) / DBF_DESCRIPTOR_BYTES;
    table->fields = allocate_zeroed(most * sizeof(dbf_field));
    size_t offset = 1;
    const uint8_t *at = header + DBF_HEAD_BYTES;
    for (; table->field_count < most && *at != DBF_HEADER_END; at += DBF_DESCRIPTOR_BYTES) {
        dbf_field *field = &table->fields[table->field_count++];
        size_t length = strnlen((const char *)at, DBF_NAME_BYTES);
        while (length > 0 && at[length - 1] == ' ') {
            length--;
        }
        memcpy(field->name, at, length);
        field->type = (char)at[DBF_TYPE_AT];
        field->width = at[DBF_WIDTH_AT];
        field->decimals = field->type == 'N' || field->type == 'F' ? at[DBF_DECIMALS_AT] : 0;
        field->offset = offset;
        offset += field->width;
        table->is_unusual |= !field->type || !strchr("CNFDL", field->type);
    }
    return offset;
}

bool dbf_open(dbf_table *table, const char *path) {
    file_view *file = &table->file;
    const uint8_t *header = view_open(file, path) ? view_bytes(file, 0, DBF_HEAD_BYTES) : NULL;
    if (!header) {
        return false;
    }
    table->record_count = load_u32(header + DBF_COUNT_AT);
    table->header_size = load_u16(header + DBF_HEADER_SIZE_AT);
    table->record_size = load_u16(header + DBF_RECORD_SIZE_AT);
    table->language_driver = header[DBF_LANGUAGE_AT];
    if (table->header_size < DBF_HEAD_BYTES) {
        return FAIL("%s: the header is damaged at byte %d", path, DBF_HEADER_SIZE_AT);
    }
    if (!(header = view_bytes(file, 0, table->header_size))) {
        return false;
    }
    size_t needed = read_fields(table, header);
    if (needed > table->record_size) {
        return FAIL("%s: the header is damaged: its fields take %zu bytes, but byte %d gives a "
                    "record %zu",
                    path, needed, DBF_RECORD_SIZE_AT, table->record_size);
    }
    table->is_unusual |= needed < table->record_size;
    uint64_t present = (file->size - table->header_size) / table->record_size;
    return present >= table->record_count ||
           FAIL("%s: the file is truncated: it ends at byte %" PRIu64 ", after %" PRIu64
                " of its %" PRIu32 " records",
                path, file->size, present, table->record_count);
}

void dbf_close(dbf_table *table) {
    view_close(&table->file);
    code_page_close(&table->encoding);
    free(table->fields);
}

const uint8_t *dbf_value(const dbf_field *field, const uint8_t *record, size_t *length) {
    const uint8_t *begin = record + field->offset;
    const uint8_t *end = begin + strnlen((const char *)begin, field->width);
    while (begin < end && *begin == ' ') {
        begin++;
    }
    while (begin < end && end[-1] == ' ') {
        end--;
    }
    *length = (size_t)(end - begin);
    return begin;
}

value_type dbf_value_type(const dbf_field *field) {
    switch (field->type) {
    case 'C':
        return VALUE_TEXT;
    case 'D':
        return VALUE_DATE;
    case 'L':
        return VALUE_BOOLEAN;
    default:
        return field->decimals || field->width > WIDEST_INTEGER64 ? VALUE_REAL
               : field->width > WIDEST_INTEGER                    ? VALUE_INTEGER64
                                                                  : VALUE_INTEGER;
    }
}

/* In its shortest form, without the zeros that pad it. False if it is no number. */
static bool add_number(bytes *text, char *stored, value_type type) {
    if (type != VALUE_REAL) {
        char *end = NULL;
        int64_t whole = strtoll(stored, &end, 10);
        if (!*end) {
            text->size += number_print_whole(bytes_room(text, NUMBER_MAX_LENGTH), whole);
            return true;
        }
    }
    char *comma = strchr(stored, ',');
    if (comma) {
        *comma = '.';
    }
    const char *cursor = stored;
    double real = 0;
    if (number_parse(&cursor, stored + strlen(stored), SIMDCLIP_F64, &real) != NUMBER_OK ||
        *cursor) {
        return false;
    }
    text->size += number_print(bytes_room(text, NUMBER_MAX_LENGTH), real, SIMDCLIP_F64);
    return true;
}

/* A value that is not of its type is added as it is, for the writer to refuse. */
bool dbf_add_text(bytes *text, const dbf_table *table, size_t index, const uint8_t *record) {
    size_t length = 0;
    const uint8_t *value = dbf_value(&table->fields[index], record, &length);
    value_type type = dbf_value_type(&table->fields[index]);
    char stored[UINT8_MAX + 1];
    *((char *)memcpy(stored, value, length) + length) = '\0';
    if (length == 0) {
        return true;
    }
    if (type == VALUE_BOOLEAN) {
        bytes_add_string(text, strchr("TtYy", *stored) ? "1" : strchr("FfNn", *stored) ? "0" : "");
        return true;
    }
    if (type == VALUE_DATE && strspn(stored, "0") == length) {
        return true;
    }
    if (type == VALUE_DATE && length == DATE_WIDTH && strspn(stored, "0123456789") == length) {
        char *date = new_string("%.4s-%.2s-%.2s", stored, stored + 4, stored + 6);
        bytes_add_string(text, date);
        free(date);
        return true;
    }
    /* Asterisks stand for a null number. */
    bool is_number = type != VALUE_TEXT && type != VALUE_DATE;
    return (is_number && (*stored == '*' || add_number(text, stored, type))) ||
           code_page_decode(&table->encoding, text, value, length);
}

bool dbf_record_is_utf8(const dbf_table *table, const uint8_t *record) {
    bool is_valid = true;
    size_t i = bytes_are_ascii(record, table->record_size) ? table->field_count : 0;
    for (; is_valid && i < table->field_count; i++) {
        size_t length = 0;
        const uint8_t *value = dbf_value(&table->fields[i], record, &length);
        is_valid = bytes_are_utf8(value, length);
    }
    return is_valid;
}
