#include "losses.h"

#include "../../base/message.h"
#include "names.h"

#include <inttypes.h>
#include <stdlib.h>

void losses_name(const char *path, const layer *table, const char *what, bytes *names) {
    if (names->size > 0) {
        say("warning: %s: layer '%s': the output has no place for %s %s", path, table->name, what,
            bytes_string(names));
    }
    free(names->data);
}

static void add_key(bytes *names, span key) {
    bytes_add_item(names, "");
    json_add_decoded(names, key);
}

void losses_name_collection(const char *members, const char *path, const layer *table,
                            bool with_description) {
    static const char *const KNOWN[] = {"description",
                                        "type",
                                        "bbox",
                                        "crs",
                                        "name",
                                        "coordinate_epoch",
                                        "xy_coordinate_resolution",
                                        "z_coordinate_resolution",
                                        NULL};
    bytes names = {0};
    for (json_member member; json_next_member(&members, &member);) {
        if (!json_key_is_among(member.key, KNOWN + with_description)) {
            add_key(&names, member.key);
        }
    }
    losses_name(path, table, "the collection's members", &names);
}

/* Adds a member that is not yet named, while there is room to remember it. */
static void add_new_key(geojson_losses *self, bytes *names, span key) {
    char quoted[48];
    size_t length =
        (size_t)snprintf(quoted, sizeof quoted, "\"%.*s\"", span_quoted(key), key.begin);
    size_t used = strlen(self->named);
    if (!strstr(self->named, quoted) && used + length < sizeof self->named) {
        memcpy(self->named + used, quoted, length + 1);
        add_key(names, key);
    }
}

/* An id that is no row's id has a field, unless a property has taken the name and differs. */
static bool is_id_kept(const geojson_input *input, const geojson_record *record,
                       const feature *item) {
    span id = record->id;
    if (!item->lacks_id || input->fields.has_id_field || *id.begin == 'n') {
        return true;
    }
    span property = json_find(record->properties.begin, "id");
    return property.begin && span_length(property) == span_length(id) &&
           memcmp(property.begin, id.begin, span_length(id)) == 0;
}

/* Checks the members of the object, but does not scan the value `passed` a second time. */
static void check_object(geojson_losses *self, bytes *names, const char *at, span passed,
                         unsigned known_keys) {
    json_scanner scanner = {0};
    span name;
    for (bool is_first = true; json_scan_key(&scanner, &at, is_first, &name); is_first = false) {
        if (!(known_keys >> geojson_key_of(name) & 1)) {
            add_new_key(self, names, name);
        }
        at = at == passed.begin ? passed.end : json_scan_value(&scanner, at);
    }
}

static bool has_escaped_nul(span text) {
    for (const char *at = text.begin;
         at && at < text.end && (at = memchr(at, '\\', (size_t)(text.end - at))); at += 2) {
        if (strncmp(at, "\\u0000", 6) == 0) {
            return true;
        }
    }
    return false;
}

void losses_check_record(geojson_losses *self, const geojson_input *input, const layer *table,
                         const geojson_record *record, const feature *item) {
    const unsigned OF_BOTH =
        1U << KEY_TYPE | 1U << KEY_BBOX | 1U << KEY_CRS | 1U << KEY_COORDINATES;
    if (self->to_name & EXTRA_MEMBERS) {
        bytes names = {0};
        if (record->geometry.begin != record->text.begin) {
            bool keeps_id = !record->id.begin || is_id_kept(input, record, item);
            check_object(self, &names, record->text.begin, record->geometry,
                         OF_BOTH | 1U << KEY_GEOMETRY | 1U << KEY_PROPERTIES |
                             (unsigned)keeps_id << KEY_ID);
        }
        check_object(self, &names, record->geometry.begin, record->found.array,
                     OF_BOTH | 1U << KEY_GEOMETRIES);
        losses_name(input->path, table, "the features' members", &names);
    }
    if (self->to_name & EXTRA_MEMBERS && !self->warned_of_nul &&
        has_escaped_nul(record->properties)) {
        say("warning: %s%" PRId64
            ": the output has no place for a NUL in a text, so it becomes U+FFFD",
            table->place, item->place);
        self->warned_of_nul = true;
    }
    if (!input->fields.has_id_field) {
        losses_check_id(&self->to_name, input->path, table, item, input->records.count - 1);
    }
}

void losses_check_id(unsigned *to_name, const char *path, const layer *table, const feature *item,
                     int64_t number) {
    if (*to_name & EXTRA_IDS && table->has_ids && !item->lacks_id && item->place != number &&
        item->place != number + 1) {
        say("warning: %s: layer '%s': the output has no place for feature ids; --id-column=NAME "
            "makes them a field",
            path, table->name);
        *to_name &= ~(unsigned)EXTRA_IDS;
    }
}
