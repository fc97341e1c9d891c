#include "zones.h"

#include "../base/labels.h"
#include "../base/message.h"

#include <stdlib.h>
#include <string.h>

/* The names that rows have before any of the zones' fields, and those that formats keep for
 * themselves. */
static layer taken_names(const layer *table, const write_request *request) {
    static const char *const reserved[] = {"fid", "ogc_fid", "geom", "geometry", "wkt"};
    layer taken = {0};
    for (size_t i = 0; i < COUNT_OF(reserved); i++) {
        layer_add_column(&taken, new_string("%s", reserved[i]), COLUMN_CARRIED);
    }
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
    for (size_t i = 0; i < zones->column_count; i++) {
        column *field = &zones->columns[i];
        if (field->role == COLUMN_CARRIED) {
            const char *given = polygons->field_names.items[i];
            free(field->name);
            field->name = layer_unused_name(&taken, given);
            layer_add_column(&taken, new_string("%s", field->name), COLUMN_CARRIED);
            if (strcmp(field->name, given) != 0) {
                say("the name '%s' is taken, so the zones' field is written as '%s'", given,
                    field->name);
            }
        }
    }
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
