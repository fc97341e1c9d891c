/* The names of members that mean something in GeoJSON (RFC 7946). Any other member is "foreign". */
#ifndef CLI_FORMATS_GEOJSON_NAMES_H
#define CLI_FORMATS_GEOJSON_NAMES_H

#include "json.h"

typedef enum geojson_key {
    KEY_FOREIGN,
    KEY_TYPE,
    KEY_ID,
    KEY_BBOX,
    KEY_CRS, /* of the 2008 specification */
    KEY_GEOMETRY,
    KEY_FEATURES,
    KEY_PROPERTIES,
    KEY_GEOMETRIES,
    KEY_COORDINATES
} geojson_key;

/* The names that give a text its structure match in any letter case, as they do in GDAL. The short
 * ones must be exact, since "ID" or "Type" may well be a user's own member. */
static inline geojson_key geojson_key_of(span key) {
#define IS(name) (json_key_is(key, name) || span_is(key, name))
    switch (span_length(key)) {
    case 2:
        return json_key_is(key, "id") ? KEY_ID : KEY_FOREIGN;
    case 3:
        return json_key_is(key, "crs") ? KEY_CRS : KEY_FOREIGN;
    case 4:
        return json_key_is(key, "type")   ? KEY_TYPE
               : json_key_is(key, "bbox") ? KEY_BBOX
                                          : KEY_FOREIGN;
    case 8:
        return IS("geometry") ? KEY_GEOMETRY : IS("features") ? KEY_FEATURES : KEY_FOREIGN;
    case 10:
        return IS("properties") ? KEY_PROPERTIES : IS("geometries") ? KEY_GEOMETRIES : KEY_FOREIGN;
    default:
        return IS("coordinates") ? KEY_COORDINATES : KEY_FOREIGN;
    }
#undef IS
}

#endif
