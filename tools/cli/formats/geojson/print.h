/* Prints the geometry of one row as GeoJSON. */
#ifndef CLI_FORMATS_GEOJSON_PRINT_H
#define CLI_FORMATS_GEOJSON_PRINT_H

#include "../writer.h"

typedef struct geojson_printer {
    bytes *text;
    simdclip_type type;
    /* From GeoJSON, rings keep their direction, and M returns to its place as a position's fourth
     * number. From other formats, shells run anticlockwise and holes clockwise, as RFC 7946 asks.
     */
    bool is_from_geojson;
    bool lost_z; /* set if a Z had to be left out, as JSON has no NaN or infinity */
} geojson_printer;

/* Adds the members "type" and "coordinates" or "geometries", with no braces. `coordinates` may be
 * the text of the latter's value, which then needs no printing, or else empty. */
void geojson_print_geometry(geojson_printer *printer, const row *result, const char *coordinates);

typedef struct geojson_box {
    double low[3], high[3];
} geojson_box;

geojson_box geojson_empty_box(void);
void geojson_include(geojson_box *box, const row *result);
/* Adds the value of a "bbox" member, with heights if they are wanted and the box has any. */
void geojson_print_box(const geojson_printer *printer, const geojson_box *box, bool with_heights);

#endif
