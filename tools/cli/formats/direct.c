#include "direct.h"

#include "../base/path.h"
#include "config.h"
#include "flatgeobuf/flatgeobuf.h"
#include "geojson/geojson_format.h"
#include "gpkg/gpkg.h"
#include "shapefile/shapefile.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The direct formats of this build. */
static const direct_format *const FORMATS[] = {
    /* FlatGeobuf */
    &FLATGEOBUF_FORMAT,

    /* GeoJSON */
    &GEOJSON_FORMAT,

/* GeoPackage */
#if HAS_SQLITE
    &GEOPACKAGE_FORMAT,
#endif

    /* Shapefile */
    &SHAPEFILE_FORMAT,

    NULL,
};

static bool has_name(const direct_format *format, const char *name) {
    for (const char *const *known = format->names; *known; known++) {
        if (strcasecmp(*known, name) == 0) {
            return true;
        }
    }
    return false;
}

const direct_format *direct_format_named(const char *name) {
    const direct_format *const *at = FORMATS;
    while (*at && !has_name(*at, name)) {
        at++;
    }
    return *at;
}

const direct_format *direct_format_of_input(const read_request *request) {
    if (request->format != FORMAT_UNKNOWN) {
        return request->format_name ? direct_format_named(request->format_name) : NULL;
    }
    const char *path = request->path;
    for (const direct_format *const *at = FORMATS; *at; at++) {
        if ((has_name(*at, path_extension(path)) && path_is_file(path)) ||
            ((*at)->recognises && (*at)->recognises(path))) {
            return *at;
        }
    }
    return NULL;
}

static bool has_only_option(const write_request *request, const char *option) {
    string_list options = request->layer_options;
    return options.count == 1 && strcasecmp(options.items[0], option) == 0;
}

bool direct_wants_index(const write_request *request, bool by_default) {
    return by_default ? !has_only_option(request, "SPATIAL_INDEX=NO")
                      : has_only_option(request, "SPATIAL_INDEX=YES");
}

bool direct_format_writes(const direct_format *format, const write_request *request) {
    bool decides_index = direct_wants_index(request, true) == direct_wants_index(request, false);
    return (request->layer_options.count == 0 || (format->takes_index_option && decides_index)) &&
           request->dataset_options.count == 0 &&
           has_name(format, request->driver ? request->driver : path_extension(request->shown));
}

added_fields added_fields_new(const layer *table, const write_request *request) {
    const layer *zones = request->zones;
    size_t zone_columns = zones ? zones->column_count : 0;
    added_fields fields = {resize(NULL, LABEL_COUNT + zone_columns, sizeof(added_field)), 0};
    for (label which = LABEL_ID; which < LABEL_COUNT; which++) {
        char *name = label_new_name(which, table, request);
        value_type type = which == LABEL_SIDE ? VALUE_TEXT
                          : which == LABEL_ID ? VALUE_INTEGER64
                                              : VALUE_INTEGER;
        if (name) {
            fields.items[fields.count++] = (added_field){name, type, which, 0};
        }
    }
    for (size_t i = 0, carried = 0; i < zone_columns; i++) {
        const column *heading = &zones->columns[i];
        if (heading->role == COLUMN_CARRIED) {
            char *name = new_string("%s", *heading->name ? heading->name : "unnamed");
            fields.items[fields.count++] =
                (added_field){name, heading->type, LABEL_COUNT, carried++};
        }
    }
    return fields;
}

const char *added_field_text(const added_field *field, const row *result,
                             char scratch[LABEL_MAX_LENGTH + 1]) {
    if (field->which != LABEL_COUNT) {
        scratch[label_print(scratch, field->which, result)] = '\0';
        return *scratch ? scratch : NULL;
    }
    const char *text = result->zones->values.data + row_of_zone(result).feature->values;
    for (size_t i = 0; i < field->zone_field; i++) {
        text += strlen(text) + 1;
    }
    return strcmp(text, EMPTY_STRING_MARK) == 0 ? "" : *text ? text : NULL;
}

void remove_empty_string_marks(batch *zones) {
    bytes *values = &zones->values;
    size_t kept = 0;
    size_t zone = 0;
    for (size_t at = 0; at < values->size;) {
        for (; zone < zones->feature_count && zones->features[zone].values == at; zone++) {
            zones->features[zone].values = kept;
        }
        const char *text = values->data + at;
        at += strlen(text) + 1;
        text += strcmp(text, EMPTY_STRING_MARK) == 0;
        size_t size = strlen(text) + 1;
        memmove(values->data + kept, text, size);
        kept += size;
    }
    values->size = kept;
}

void added_fields_free(added_fields *fields) {
    for (size_t i = 0; i < fields->count; i++) {
        free(fields->items[i].name);
    }
    free(fields->items);
    *fields = (added_fields){0};
}
