/* Writes GeoJSON and its sequences, from any format. GDAL's driver rounds coordinates under any
 * option, and retypes properties. Here numbers keep every bit, and a feature that comes from
 * GeoJSON is edited: its geometry and "bbox" are replaced, and the rest is copied as text. */
#ifndef CLI_FORMATS_GEOJSON_GEOJSON_WRITER_H
#define CLI_FORMATS_GEOJSON_GEOJSON_WRITER_H

#include "../writer.h"
#include "input.h"

/* What the writer needs to know of GDAL's layers and features, as it does not link GDAL. */
typedef struct geojson_gdal_calls {
    /* The members of the layer's collection as a JSON object, or NULL if it is not GeoJSON. */
    const char *(*members_of)(const layer *table);
    /* What geojson_add_without_positions made of the feature, or NULL likewise. */
    const char *(*text_of)(const feature *item);
    /* These two add members of a collection, each with a comma after it. */
    void (*add_metadata)(bytes *text, const layer *table);
    bool (*add_crs)(bytes *text, const layer *table);
    /* Adds the carried fields to an open JSON object. False if a NaN or infinity became null. */
    bool (*add_fields)(bytes *text, const layer *table, const feature *item);
    /* Warns if the feature's text is not UTF-8, unless *warned, which it then sets. */
    void (*check_encoding)(const layer *table, const feature *item, bool *warned);
} geojson_gdal_calls;

/* Exactly one of `input` and `gdal` is set. */
typedef struct geojson_origin {
    const geojson_input *input;        /* whose opaque rows arrive; see geojson_reader.h */
    const geojson_fields *zone_fields; /* with `input`, if the zones are GeoJSON too */
    const geojson_gdal_calls *gdal;
} geojson_origin;

/* A sequence has a feature on each line, with no collection round them. */
writer *geojson_writer_open(const write_request *request, bool is_sequence, geojson_origin origin);

#endif
