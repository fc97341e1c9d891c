#include "detect.h"

#include "../../base/path.h"
#include "geometry.h"
#include "names.h"

#include <stdlib.h>
#include <strings.h>

enum { FIRST_SEQUENCE_NAME = 2, MOST_HEAD_BYTES = 1 << 16 };

const char *const GEOJSON_NAMES[] = {"geojson", "json",   "geojsonseq", "geojsonl", "geojsons",
                                     "jsonl",   "ndjson", "ndgeojson",  NULL};

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcasecmp(name, *names) != 0) {
        names++;
    }
    return *names != NULL;
}

bool geojson_has_extension(const char *path) {
    char *unpacked = path_new_unpacked(path);
    bool has = is_among(path_extension(unpacked), GEOJSON_NAMES);
    free(unpacked);
    return has;
}

bool geojson_names_sequence(const char *name) {
    return is_among(name, GEOJSON_NAMES + FIRST_SEQUENCE_NAME);
}

/* Looks at the members of an object, and goes on into the first of its features. */
static bool judge_object(const char *at, bool otherwise, bool is_outermost) {
    static const char *const OF_OTHERS[] = {
        "arcs",         "objects",      "attributes",       "displayFieldName",
        "fieldAliases", "geometryType", "spatialReference", NULL};
    json_scanner scanner = {0};
    bool has_type = false;
    bool is_other = false;
    bool has_geometry = false;
    span name;
    for (bool is_first = true; json_scan_key(&scanner, &at, is_first, &name); is_first = false) {
        geojson_key key = geojson_key_of(name);
        if (json_key_is(name, "coordRefSys") ||
            (json_key_is(name, "place") && *at == '{' && json_find(at, "coordinates").begin)) {
            return false;
        }
        if (key == KEY_FEATURES && is_outermost && *at == '[') {
            return judge_object(at + 1, has_type || !is_other, false);
        }
        span value = {at, json_scan_value(&scanner, at)};
        at = value.end;
        if (at && key == KEY_TYPE) {
            has_type = json_is_word(value, "FeatureCollection") || json_is_word(value, "Feature") ||
                       geojson_type_of(value);
            is_other |= json_is_word(value, "Topology");
        }
        is_other |= json_key_is_among(name, OF_OTHERS);
        has_geometry |= key == KEY_GEOMETRY && is_outermost;
    }
    return has_type || (!is_other && (has_geometry || otherwise));
}

bool geojson_starts(span head, bool otherwise) {
    /* Without its zero bytes, UTF-16 or UTF-32 has the structure of the same text in UTF-8. */
    bytes text = {0};
    char *out = bytes_room(&text, MOST_HEAD_BYTES);
    for (const char *at = head.begin; at < head.end && text.size < MOST_HEAD_BYTES; at++) {
        out[text.size] = *at;
        text.size += *at != '\0';
    }
    const char *start = bytes_string(&text);
    start += strspn(start, " \t\r\n\x1E\xEF\xBB\xBF\xFE\xFF");
    /* GDAL also reads GeoJSON within these calls of JavaScript. */
    bool is_script = strncmp(start, "jsonp(", 6) == 0 || strncmp(start, "loadGeoJSON(", 12) == 0;
    bool is_geojson = !is_script && judge_object(start + (*start == '['), otherwise, true);
    free(text.data);
    return is_geojson;
}
