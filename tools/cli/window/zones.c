#include "zones.h"

#include "../../rules/joined_fields.h"
#include "../base/labels.h"
#include "../base/message.h"

#include <stdlib.h>
#include <string.h>

/* The names that rows have before any of the zones' fields. */
static layer taken_names(const layer *table, const write_request *request) {
    layer taken = {0};
    for (const column *at = table->columns; at < table->columns + table->column_count; at++) {
        if (at->role != COLUMN_SKIPPED) {
            layer_add_column(&taken, new_string("%s", at->name), COLUMN_CARRIED);
        }
    }
    for (label which = 0; which < LABEL_COUNT; which++) {
        char *name = label_new_name(which, table, request);
        if (name) {
            layer_add_column(&taken, name, COLUMN_CARRIED);
        }
    }
    return taken;
}

void zones_name_fields(const mask *polygons, const layer *table, const write_request *request) {
    layer *zones = &polygons->source->layer;
    layer taken = taken_names(table, request);
    const char **names =
        (const char **)resize(NULL, taken.column_count + zones->column_count + 1, sizeof *names);
    size_t count = 0;
    for (; count < taken.column_count; count++) {
        names[count] = taken.columns[count].name;
    }
    for (size_t i = 0; i < zones->column_count; i++) {
        if (zones->columns[i].role == COLUMN_CARRIED) {
            names[count++] = polygons->field_names.items[i];
        }
    }
    size_t index = taken.column_count;
    for (column *field = zones->columns; index < count; field++) {
        if (field->role == COLUMN_CARRIED) {
            free(field->name);
            field->name = rules_new_joined_name(names, count, index, true);
            if (!field->name) {
                say("out of memory");
                exit(EXIT_BAD_INPUT);
            }
            if (strcmp(field->name, names[index]) != 0) {
                say("the name '%s' is taken, so the zones' field is written as '%s'", names[index],
                    field->name);
            }
            names[index++] = field->name;
        }
    }
    free((void *)names);
    layer_clear(&taken);
}

/* The part that each zone starts with, and then the number of parts. */
static int64_t *find_offsets(const mask *polygons, const geo_rings *moved) {
    const batch *rings = &polygons->rings;
    int64_t *offsets = resize(NULL, rings->feature_count + 1, sizeof(int64_t));
    size_t part = 0;
    size_t moved_part = 0;
    for (size_t zone = 0; zone <= rings->feature_count; zone++) {
        while ((size_t)polygons->parts[part] < batch_first_part(rings, zone)) {
            part++;
        }
        while (moved_part < moved->part_count && moved->origins[moved_part] < part) {
            moved_part++;
        }
        offsets[zone] = (int64_t)(moved->origins ? moved_part : part);
    }
    return offsets;
}

bool zones_create(const mask *polygons, simdclip_type type, const simdclip_options *options,
                  const simdclip_rings *rings, const geo_rings *moved, simdclip_zones **zones) {
    int64_t *offsets = find_offsets(polygons, moved);
    simdclip_result result;
    simdclip_status status = simdclip_zones_create(
        type, rings, offsets, polygons->rings.feature_count, options, zones, &result);
    free(offsets);
    return status == SIMDCLIP_OK || FAIL("--zones: %s", result.message);
}
