/* Gives the writer of GeoJSON, which does not link GDAL, the fields, metadata and CRS of a layer
 * that GDAL reads. */
#ifndef CLI_FORMATS_GDAL_WRITE_GEOJSON_CALLS_H
#define CLI_FORMATS_GDAL_WRITE_GEOJSON_CALLS_H

#include "../../geojson/geojson_writer.h"

extern const geojson_gdal_calls GEOJSON_CALLS;

#endif
