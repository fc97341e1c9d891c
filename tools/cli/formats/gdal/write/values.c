#include "values.h"

#include "../../../base/message.h"
#include "../../text/text_value.h"
#include "../field_text.h"

#include <inttypes.h>
#include <string.h>

/* GDAL holds a time to the millisecond. */
static void check_seconds(slot *place, const char *text, const layer *table, const feature *item) {
    const char *fraction = strchr(text, '.');
    size_t digits = fraction ? strspn(fraction + 1, "0123456789") : 0;
    if (digits > 3 && strspn(fraction + 4, "0") < digits - 3 && !place->warned_of_seconds) {
        say("warning: %s%" PRId64 ": GDAL rounds the times of the field '%s' to milliseconds",
            table->place, item->place, place->heading->name);
        place->warned_of_seconds = true;
    }
}

static bool set_from_text(OGRFeatureH target, slot *place, const char *text, const layer *table,
                          const feature *item) {
    text_value value;
    if (!text_value_read(&value, text, place->heading, table, item)) {
        return false;
    }
    if (place->field < 0) {
        return true;
    }
    OGR_F_SetFieldNull(target, place->field);
    if (!value.text) {
        return true;
    }
    OGRFieldType type = place->as_text ? OFTString : field_type_for(value.type);
    if (type == OFTReal) {
        OGR_F_SetFieldDouble(target, place->field, value.real);
    } else if (type == OFTInteger || type == OFTInteger64) {
        OGR_F_SetFieldInteger64(target, place->field, value.whole);
    } else {
        OGR_F_SetFieldString(target, place->field, value.text);
    }
    if (field_type_is_time(type)) {
        check_seconds(place, text, table, item);
    }
    return !field_type_is_time(type) || OGR_F_IsFieldSetAndNotNull(target, place->field) ||
           text_value_refuse(text, place->heading, table, item);
}

static void set_as_text(OGRFeatureH target, int field, const char *text, bool is_missing) {
    if (is_missing) {
        OGR_F_SetFieldNull(target, field);
    } else {
        OGR_F_SetFieldString(target, field, text);
    }
}

/* The slots of the zone, or else all the others. */
static bool set_slots(OGRFeatureH target, const schema *fields, bool of_zone, const layer *table,
                      const row *result, bytes *scratch) {
    const feature *item = result->feature;
    if (item->native) {
        OGR_F_SetFromWithMap(target, item->native, true,
                             of_zone ? fields->copied_of_zone : fields->copied);
    }
    size_t offset = item->values;
    for (slot *at = fields->slots; at < fields->slots + fields->slot_count; at++) {
        scratch->size = 0;
        if (at->of_zone != of_zone) {
            continue;
        }
        if (at->heading && !item->native) {
            const char *text = result->lines->values.data + offset;
            offset += strlen(text) + 1;
            if (!set_from_text(target, at, text, table, item)) {
                return false;
            }
        } else if (at->heading && at->as_text) {
            int index = (int)(at->heading - table->columns);
            field_add_text(scratch, item->native, index, DATES_ISO);
            set_as_text(target, at->field, bytes_string(scratch), scratch->size == 0);
        } else if (!at->heading && at->field >= 0) {
            scratch->size = label_print(bytes_room(scratch, LABEL_MAX_LENGTH), at->which, result);
            set_as_text(target, at->field, bytes_string(scratch), scratch->size == 0);
        }
    }
    return true;
}

/* The zone goes first, since copying a feature's fields also copies its style. */
bool values_set(OGRFeatureH target, const schema *fields, const layer *table, const row *result,
                bytes *scratch) {
    row zone = fields->zones ? row_of_zone(result) : *result;
    return (!fields->zones || set_slots(target, fields, true, fields->zones, &zone, scratch)) &&
           set_slots(target, fields, false, table, result, scratch);
}

static void count_slots(digest *counted, const size_t *places, OGRFeatureH target,
                        const schema *fields, bool of_zone, const layer *table, const row *result) {
    const feature *item = result->feature;
    size_t offset = item->values;
    for (size_t i = 0; i < fields->slot_count; i++) {
        const slot *at = &fields->slots[i];
        if (at->of_zone != of_zone) {
            continue;
        }
        if (!at->heading) {
            char text[LABEL_MAX_LENGTH + 1];
            text[label_print(text, at->which, result)] = '\0';
            digest_add_text(counted, places[i], text);
        } else if (item->native) {
            digest_add_value(counted, places[i], item->native, (int)(at->heading - table->columns));
        } else {
            const char *text = result->lines->values.data + offset;
            offset += strlen(text) + 1;
            if (at->field >= 0) {
                digest_add_value(counted, places[i], target, at->field);
            } else {
                digest_add_text(counted, places[i], text);
            }
        }
    }
}

void values_count(digest *counted, const size_t *places, OGRFeatureH target, const schema *fields,
                  const layer *table, const row *result) {
    count_slots(counted, places, target, fields, false, table, result);
    if (fields->zones) {
        row zone = row_of_zone(result);
        count_slots(counted, places, target, fields, true, fields->zones, &zone);
    }
}
