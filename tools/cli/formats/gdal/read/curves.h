/* Turns arcs into straight segments. */
#ifndef CLI_FORMATS_GDAL_READ_CURVES_H
#define CLI_FORMATS_GDAL_READ_CURVES_H

#include "../../../base/batch.h"

#include <ogr_api.h>

/* Adds the geometry to the last feature. False if it is unreadable or nests too deep. */
bool curves_to_parts(OGRGeometryH geometry, batch *lines);

#endif
