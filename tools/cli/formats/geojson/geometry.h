/* Reads a GeoJSON geometry into the last feature of a batch.
 *
 * A position's third number is Z, and a fourth is carried as M. Where some positions of a feature
 * have such a number and others lack it, the missing ones are NaN. */
#ifndef CLI_FORMATS_GEOJSON_GEOMETRY_H
#define CLI_FORMATS_GEOJSON_GEOMETRY_H

#include "../../base/batch.h"
#include "json.h"

/* The numbers are those of WKB. */
typedef enum geojson_type {
    GEOJSON_NO_TYPE,
    GEOJSON_POINT,
    GEOJSON_LINE,
    GEOJSON_POLYGON,
    GEOJSON_POINTS,
    GEOJSON_LINES,
    GEOJSON_POLYGONS,
    GEOJSON_COLLECTION
} geojson_type;

/* What the scan finds beside the vertices. */
typedef struct geojson_geometry {
    geojson_type type;
    span array; /* the value of "coordinates" or "geometries"; `begin` is NULL if it has none */
    span crs;   /* the value of that member, likewise */
    size_t most_numbers;    /* in a position */
    bool differs_from_text; /* an open ring was closed, or an empty part was left out */
    bool has_unknown_type;  /* it or one of its members, which then gives no vertices */
    bool has_inner_foreign; /* a member of a collection has a foreign member */
} geojson_geometry;

/* From the value of a "type" member, whose `begin` may be NULL. */
geojson_type geojson_type_of(span value);

/* `at` is at the geometry, which may be null. With no batch, the positions are only passed over,
 * and `found` gets no more than its type, array and crs. */
const char *geojson_scan_geometry(json_scanner *scanner, const char *at, simdclip_type type,
                                  batch *lines, geojson_geometry *found);

#endif
