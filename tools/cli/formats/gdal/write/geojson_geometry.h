/* The geometry of one row as GeoJSON. */
#ifndef CLI_FORMATS_GDAL_WRITE_GEOJSON_GEOMETRY_H
#define CLI_FORMATS_GDAL_WRITE_GEOJSON_GEOMETRY_H

#include "../../writer.h"

/* False if a Z had to be left out, as JSON has no NaN or infinity. */
bool geojson_add_geometry(bytes *text, const row *result, simdclip_type type);
/* Grows xmin, ymin, xmax, ymax to hold the row. */
void geojson_include(double box[4], const row *result);
void geojson_add_box(bytes *text, const double box[4], simdclip_type type);

#endif
