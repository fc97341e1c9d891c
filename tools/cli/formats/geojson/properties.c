#include "properties.h"

#include "../../base/message.h"
#include "../direct.h"
#include "../text/text_value.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

void geojson_warn_once(const layer *table, const row *result, bool *warned, const char *what) {
    if (!*warned) {
        say("warning: %s%" PRId64 ": GeoJSON has no place for %s", table->place,
            result->feature->place, what);
        *warned = true;
    }
}

static void warn_of_nan(property_writer *self, const layer *table, const row *result) {
    geojson_warn_once(table, result, &self->warned_of_nan, "NaN or infinity, which become null");
}

/* Zones that are GeoJSON give their arrays and objects as text. */
static bool is_json_of_zone(const property_writer *self, const layer *table, size_t index,
                            const char *value) {
    const geojson_fields *fields = table == self->zones ? self->origin.zone_fields : NULL;
    bool may_be = fields && (fields->items[index].is_list || fields->items[index].is_json);
    const char *end = may_be && (*value == '[' || *value == '{') ? json_skip(value) : NULL;
    return end && !*end;
}

static bool add_text_value(property_writer *self, const layer *table, size_t index,
                           const row *result, const char *given) {
    bytes *text = self->text;
    /* A direct writer gets the zones' values in the forms of DIRECT_ZONES. */
    if (self->origin.input && (!*given || strcmp(given, EMPTY_STRING_MARK) == 0)) {
        bytes_add_string(text, *given ? "\"\"" : "null");
        return true;
    }
    text_value value;
    if (!text_value_read(&value, given, &table->columns[index], table, result->feature)) {
        return false;
    }
    if (!value.text || value.type == VALUE_BOOLEAN) {
        bytes_add_string(text, !value.text ? "null" : value.whole ? "true" : "false");
    } else if (value.type == VALUE_REAL) {
        if (!isfinite(value.real)) {
            warn_of_nan(self, table, result);
        }
        json_add_real(text, value.real, SIMDCLIP_F64);
    } else if (value.type == VALUE_INTEGER || value.type == VALUE_INTEGER64) {
        json_add_whole(text, value.whole);
    } else if (is_json_of_zone(self, table, index, given)) {
        bytes_add_string(text, given);
    } else {
        json_add_string(text, given);
    }
    return true;
}

/* Adds the fields of a table's row, which are text or one of GDAL's features. */
static bool add_fields(property_writer *self, const layer *table, const row *result) {
    const feature *item = result->feature;
    if (item->native && self->origin.gdal) {
        self->origin.gdal->check_encoding(table, item, &self->warned_of_encoding);
        if (!self->origin.gdal->add_fields(self->text, table, item)) {
            warn_of_nan(self, table, result);
        }
        return true;
    }
    size_t offset = item->values;
    for (size_t i = 0; i < table->column_count; i++) {
        const column *heading = &table->columns[i];
        if (heading->role == COLUMN_CARRIED) {
            const char *given = result->lines->values.data + offset;
            offset += strlen(given) + 1;
            json_add_key(self->text, *heading->name ? heading->name : "unnamed");
            if (!add_text_value(self, table, i, result, given)) {
                return false;
            }
        }
    }
    return true;
}

static bool is_listed(string_list names, const char *name) {
    for (size_t i = 0; i < names.count; i++) {
        if (strcmp(names.items[i], name) == 0) {
            return true;
        }
    }
    return false;
}

/* The added names avoid those that the survey has seen. In a pipe, which is surveyed only at its
 * start, a later property may still have one of them. It then gets another name. */
static bool add_renamed(property_writer *self, const row *result, const char *name, span value) {
    size_t i = 0;
    while (i < self->added.column_count && strcmp(self->added.columns[i].name, name) != 0) {
        i++;
    }
    if (i == self->added.column_count) {
        return false;
    }
    char *wanted = new_string("source_%s", name);
    char *unused = layer_unused_name(&self->added, wanted);
    if (!self->warned_of_name) {
        say("warning: %s%" PRId64
            ": the name '%s' is taken by now, so this property is written as '%s'",
            self->table->place, result->feature->place, name, unused);
        self->warned_of_name = true;
    }
    json_add_key(self->text, unused);
    bytes_add(self->text, value.begin, span_length(value));
    free(wanted);
    free(unused);
    return true;
}

static void copy_properties(property_writer *self, const row *result, const char *cursor) {
    for (json_member member; json_next_member(&cursor, &member);) {
        self->name.size = 0;
        json_add_decoded(&self->name, member.key);
        const char *name = bytes_string(&self->name);
        if ((!self->skips_columns || is_listed(self->carried, name)) &&
            !add_renamed(self, result, name, member.value)) {
            json_add_separator(self->text);
            json_add_member(self->text, &member);
        }
    }
}

static void add_labels(const property_writer *self, const row *result) {
    for (label which = 0; which < LABEL_COUNT; which++) {
        if (self->labels[which]) {
            char value[LABEL_MAX_LENGTH + 1];
            value[label_print(value, which, result)] = '\0';
            json_add_key(self->text, self->labels[which]);
            (which == LABEL_SIDE ? json_add_string : bytes_add_string)(self->text,
                                                                       *value ? value : "null");
        }
    }
}

bool properties_add(property_writer *self, const row *result, const char *given) {
    bytes_add_char(self->text, '{');
    if (given) {
        copy_properties(self, result, given);
    } else if (!add_fields(self, self->table, result)) {
        return false;
    }
    add_labels(self, result);
    row zone = result->zones ? row_of_zone(result) : *result;
    bool ok = !result->zones || add_fields(self, self->zones, &zone);
    bytes_add_char(self->text, '}');
    return ok;
}

bool properties_open(property_writer *self, const layer *table, const write_request *request) {
    const layer *zones = self->zones = request->zones;
    self->table = table;
    for (label which = 0; which < LABEL_COUNT; which++) {
        if ((self->labels[which] = label_new_name(which, table, request))) {
            layer_add_column(&self->added, self->labels[which], COLUMN_CARRIED);
        }
    }
    for (size_t i = 0; zones && i < zones->column_count; i++) {
        if (zones->columns[i].role == COLUMN_CARRIED) {
            layer_add_column(&self->added, new_string("%s", zones->columns[i].name),
                             COLUMN_CARRIED);
        }
    }
    for (const column *at = table->columns; at < table->columns + table->column_count; at++) {
        self->skips_columns |= at->role == COLUMN_SKIPPED;
        if (at->role == COLUMN_CARRIED) {
            add_string(&self->carried, at->name);
        }
    }
    return (self->origin.input || text_names_are_utf8(table)) &&
           (!zones || text_names_are_utf8(zones));
}

void properties_free(property_writer *self) {
    layer_clear(&self->added);
    free((void *)self->carried.items);
    free(self->name.data);
}
