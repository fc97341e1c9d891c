#include "dbf_plan.h"

#include "../../base/message.h"
#include "../binary/one_layer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>
#include <time.h>

enum { DBASE_III = 3, LONGEST_NAME = 10, WIDEST_TEXT = 254 };

static const dbf_field NEW_FIELDS[VALUE_TYPE_COUNT] = {
    [VALUE_TEXT] = {.type = 'C', .width = 80},
    [VALUE_INTEGER] = {.type = 'N', .width = 9},
    [VALUE_INTEGER64] = {.type = 'N', .width = 18},
    [VALUE_BOOLEAN] = {.type = 'N', .width = 1}, /* older programs read a field of type L as text */
    [VALUE_REAL] = {.type = 'N', .width = 24, .decimals = 15},
    [VALUE_DATE] = {.type = 'D', .width = 8},
    [VALUE_TIME] = {.type = 'C', .width = 80},
    [VALUE_DATE_TIME] = {.type = 'C', .width = 80}};
static const dbf_field ROW_NUMBERS = {.name = "FID", .type = 'N', .width = 11};

/* The length of as many whole UTF-8 characters as fit. */
static size_t fitting_length(const char *text, size_t length, size_t most) {
    if (length <= most) {
        return length;
    }
    while (most > 0 && ((uint8_t)text[most] & 0xC0) == 0x80) {
        most--;
    }
    return most;
}

static void widen(dbf_field *field, size_t length) {
    if (length > field->width && field->type != 'D') {
        field->width = (uint8_t)(length < WIDEST_TEXT ? length : WIDEST_TEXT);
    }
}

static bool is_ascii(const char *text) {
    return bytes_are_ascii((const uint8_t *)text, strlen(text));
}

/* Fits the added fields to every zone's values. Returns whether those and the names are ASCII. */
static bool size_added_fields(dbf_plan *plan, const batch *zones, int zoom) {
    enum { ZOOM_WITH_TEN_DIGITS = 30 };
    bool all_ascii = true;
    for (size_t i = 0; i < plan->added.count; i++) {
        const added_field *added = &plan->added.items[i];
        dbf_field *field = &plan->fields[plan->kept_count + i];
        *field = NEW_FIELDS[added->type];
        bool is_of_tile = added->which == LABEL_COLUMN || added->which == LABEL_ROW;
        widen(field, is_of_tile && zoom >= ZOOM_WITH_TEN_DIGITS ? 10 : 0);
        all_ascii &= is_ascii(added->name);
        size_t zone_count = zones && added->which == LABEL_COUNT ? zones->feature_count : 0;
        for (size_t zone = 0; zone < zone_count; zone++) {
            char unused[LABEL_MAX_LENGTH + 1];
            const char *text =
                added_field_text(added, &(row){.zones = zones, .zone = zone}, unused);
            widen(field, text ? strlen(text) : 0);
            all_ascii &= !text || is_ascii(text);
        }
    }
    return all_ascii;
}

/* A Shapefile may name a code page although it has no .dbf file, and so no text to convert. */
static bool is_recoded(const dbf_plan *plan) {
    return plan->becomes_utf8 && plan->source->encoding.name && plan->kept_count > 0;
}

/* A character may take more bytes in UTF-8. The reader may be using the table's own view. */
static bool size_recoded_fields(dbf_plan *plan) {
    const dbf_table *source = plan->source;
    file_view file;
    bool ok = view_open(&file, source->file.path);
    for (uint32_t number = 0; ok && number < source->record_count; number++) {
        const uint8_t *record = dbf_record(source, &file, number);
        ok = record != NULL;
        size_t count = ok && !bytes_are_ascii(record, source->record_size) ? plan->kept_count : 0;
        for (size_t i = 0; i < count; i++) {
            if (plan->fields[i].type == 'C') {
                plan->text.size = 0;
                dbf_add_text(&plan->text, source, plan->origins[i], record);
                widen(&plan->fields[i], plan->text.size);
            }
        }
    }
    view_close(&file);
    return ok;
}

static bool is_taken(const dbf_plan *plan, size_t index) {
    for (size_t i = 0; i < index; i++) {
        if (strcasecmp(plan->fields[i].name, plan->fields[index].name) == 0) {
            return true;
        }
    }
    return false;
}

/* A name that is too long is cut. If it is then taken, its end gives way to a number. */
static void name_field(dbf_plan *plan, size_t index, const char *wanted, const char *shown) {
    char *name = plan->fields[index].name;
    char ending[LABEL_MAX_LENGTH] = "";
    for (size_t number = 1; number == 1 || is_taken(plan, index); number++) {
        size_t length = fitting_length(wanted, strlen(wanted), LONGEST_NAME - strlen(ending));
        memset(name, 0, DBF_NAME_BYTES);
        memcpy(name, wanted, length);
        memcpy(name + length, ending, strlen(ending) + 1);
        snprintf(ending, sizeof ending, "_%zu", number);
    }
    if (strcmp(name, wanted) != 0) {
        say("warning: %s: the field '%s' is written as '%s', since a name has at most %d bytes and "
            "must differ from the others",
            shown, wanted, name, LONGEST_NAME);
    }
}

static size_t header_size(size_t field_count) {
    return DBF_HEAD_BYTES + DBF_DESCRIPTOR_BYTES * field_count + 1;
}

static bool lay_out_fields(dbf_plan *plan, const char *shown) {
    plan->record_size = 1;
    for (size_t i = 0; i < plan->field_count; i++) {
        plan->fields[i].offset = plan->record_size;
        plan->record_size += plan->fields[i].width;
    }
    if (plan->record_size > UINT16_MAX || header_size(plan->field_count) > UINT16_MAX) {
        return FAIL("%s: a .dbf file cannot hold these %zu fields of %zu bytes (see --select)",
                    shown, plan->field_count, plan->record_size);
    }
    for (size_t i = 0; is_recoded(plan) && i < plan->kept_count; i++) {
        name_field(plan, i, plan->table->columns[plan->origins[i]].name, shown);
    }
    for (size_t i = 0; i < plan->added.count; i++) {
        name_field(plan, plan->kept_count + i, plan->added.items[i].name, shown);
    }
    return true;
}

dbf_plan *dbf_plan_new(const dbf_table *source, const layer *table, const write_request *request,
                       const batch *zones) {
    dbf_plan *plan = allocate_zeroed(sizeof *plan);
    *plan = (dbf_plan){.source = source, .table = table, .added = added_fields_new(table, request)};
    plan->fields = resize(NULL, source->field_count + plan->added.count + 1, sizeof(dbf_field));
    plan->origins = resize(NULL, source->field_count, sizeof(size_t));
    for (size_t i = 0; i < source->field_count; i++) {
        if (table->columns[i].role == COLUMN_CARRIED) {
            plan->origins[plan->kept_count] = i;
            plan->fields[plan->kept_count++] = source->fields[i];
        }
    }
    plan->field_count = plan->kept_count + plan->added.count;
    plan->numbers_rows = plan->field_count == 0;
    if (plan->numbers_rows) {
        plan->fields[plan->field_count++] = ROW_NUMBERS;
    }
    plan->becomes_utf8 =
        !size_added_fields(plan, zones, request->zoom) || source->encoding.is_given;
    if ((is_recoded(plan) && !size_recoded_fields(plan)) || !lay_out_fields(plan, request->shown)) {
        dbf_plan_free(plan);
        return NULL;
    }
    return plan;
}

void dbf_plan_free(dbf_plan *plan) {
    if (plan) {
        added_fields_free(&plan->added);
        free(plan->fields);
        free(plan->origins);
        free(plan->text.data);
        free(plan);
    }
}

void dbf_make_header(bytes *out, const dbf_plan *plan, uint32_t record_count) {
    size_t size = header_size(plan->field_count);
    out->size = 0;
    uint8_t *header = memset(bytes_room(out, size), 0, size);
    out->size = size;
    header[0] = DBASE_III;
    const struct tm *today = gmtime(&(time_t){time(NULL)});
    if (today) {
        header[1] = (uint8_t)today->tm_year;
        header[2] = (uint8_t)(today->tm_mon + 1);
        header[3] = (uint8_t)today->tm_mday;
    }
    store_unsigned(header + DBF_COUNT_AT, record_count, 4);
    store_unsigned(header + DBF_HEADER_SIZE_AT, size, 2);
    store_unsigned(header + DBF_RECORD_SIZE_AT, plan->record_size, 2);
    header[DBF_LANGUAGE_AT] = plan->becomes_utf8 ? 0 : plan->source->language_driver;
    uint8_t *at = header + DBF_HEAD_BYTES;
    for (size_t i = 0; i < plan->field_count; i++, at += DBF_DESCRIPTOR_BYTES) {
        const dbf_field *field = &plan->fields[i];
        memcpy(at, field->name, DBF_NAME_BYTES);
        at[DBF_TYPE_AT] = (uint8_t)field->type;
        at[DBF_WIDTH_AT] = field->width;
        at[DBF_DECIMALS_AT] = field->decimals;
    }
    *at = DBF_HEADER_END;
}

static void store_text(dbf_plan *plan, uint8_t *record, const dbf_field *field, const char *text,
                       const char *shown) {
    size_t length = strlen(text);
    size_t fitting = fitting_length(text, length, field->width);
    memset(record + field->offset, ' ', field->width);
    memcpy(record + field->offset, text, fitting);
    if (fitting < length && !plan->warned_of_length) {
        say("warning: %s rounds or changes values of the fields: text in '%s' is cut to %d bytes",
            shown, field->name, field->width);
        plan->warned_of_length = true;
    }
}

static void store_kept_fields(dbf_plan *plan, uint8_t *record, const row *result,
                              const char *shown) {
    const dbf_table *source = plan->source;
    size_t size = 0;
    const uint8_t *stored = (const uint8_t *)direct_row(result, &size);
    bool is_valid = source->encoding.name || dbf_record_is_utf8(source, stored);
    for (size_t i = 0; i < plan->kept_count; i++) {
        const dbf_field *field = &plan->fields[i];
        if (is_recoded(plan) && field->type == 'C') {
            plan->text.size = 0;
            is_valid &= dbf_add_text(&plan->text, source, plan->origins[i], stored);
            store_text(plan, record, field, bytes_string(&plan->text), shown);
        } else {
            memcpy(record + field->offset, stored + source->fields[plan->origins[i]].offset,
                   field->width);
        }
    }
    if (is_valid || plan->warned_of_encoding) {
        return;
    }
    plan->warned_of_encoding = true;
    if (source->encoding.name) {
        say("warning: %s%" PRId64 ": the text is not valid %s, and such bytes become U+FFFD",
            plan->table->place, result->feature->place, source->encoding.name);
    } else {
        warn_of_unknown_encoding(plan->table, result->feature->place);
    }
}

/* A null is asterisks, or zeros for a date. False if the value does not fit the field. */
static bool store_number_or_date(uint8_t *record, const dbf_field *field, const char *text) {
    uint8_t *at = record + field->offset;
    memset(at, text ? ' ' : field->type == 'D' ? '0' : '*', field->width);
    size_t length = text ? strlen(text) : 0;
    if (text && field->type == 'D') {
        if (length != strlen("YYYY-MM-DD") || text[4] != '-' || text[7] != '-') {
            return false;
        }
        memcpy(at, (char[]){text[0], text[1], text[2], text[3], text[5], text[6], text[8], text[9]},
               field->width);
    } else if (text && length <= field->width) {
        // NOLINTNEXTLINE(bugprone-not-null-terminated-result): a field has no terminator.
        memcpy(at + field->width - length, text, length);
    }
    return field->type == 'D' || length <= field->width;
}

bool dbf_write_record(file_sink *out, dbf_plan *plan, const row *result, uint32_t number,
                      const write_request *request) {
    uint8_t *record = sink_extend(out, plan->record_size);
    if (!record) {
        return false;
    }
    record[0] = ' ';
    if (plan->numbers_rows) {
        char text[LABEL_MAX_LENGTH];
        snprintf(text, sizeof text, "%" PRIu32, number);
        return store_number_or_date(record, plan->fields, text);
    }
    if (plan->kept_count > 0) {
        store_kept_fields(plan, record, result, request->shown);
    }
    for (size_t i = 0; i < plan->added.count; i++) {
        const dbf_field *field = &plan->fields[plan->kept_count + i];
        added_value value;
        if (!added_value_read(&value, &plan->added.items[i], result, request)) {
            return false;
        }
        if (field->type == 'C') {
            store_text(plan, record, field, value.text ? value.text : "", request->shown);
        } else if (!store_number_or_date(record, field, value.text)) {
            return FAIL("%s: the field '%s' cannot hold '%.40s'", request->shown, field->name,
                        value.text);
        }
    }
    return true;
}
