/* The "crs" member of the 2008 GeoJSON specification. RFC 7946 dropped it, but GDAL, PostGIS and
 * GeoServer still write it. */
#ifndef CLI_FORMATS_GEOJSON_CRS_MEMBER_H
#define CLI_FORMATS_GEOJSON_CRS_MEMBER_H

#include "json.h"

/* Longitude and latitude on WGS 84. */
#define GEOJSON_DEFAULT_CRS "EPSG:4326"

/* A new string: the CRS that the member's value names, as AUTHORITY:CODE where it can. A value that
 * is missing or null gives the default. NULL if it is not understood. A link is never followed. */
char *crs_member_read(span value);
/* Whether the text is AUTHORITY:CODE. */
bool crs_is_code(const char *crs);
/* Adds the member, and a comma, for a code or for WKT. */
void crs_member_add(bytes *text, const char *crs);

#endif
