/* GeoJSON and its sequences as a direct format: which files and jobs it takes without GDAL. */
#ifndef CLI_FORMATS_GEOJSON_GEOJSON_FORMAT_H
#define CLI_FORMATS_GEOJSON_GEOJSON_FORMAT_H

#include "../direct.h"

extern const direct_format GEOJSON_FORMAT;

#endif
