/* GeoPackage as a direct format (see ../direct.h), on SQLite. The output is the input with its
 * layers clipped: every other table is copied, and the layers keep their definitions. */
#ifndef CLI_FORMATS_GPKG_GPKG_H
#define CLI_FORMATS_GPKG_GPKG_H

#include "../direct.h"

extern const direct_format GEOPACKAGE_FORMAT;

#endif
