/* Between GDAL's geometries and the parts of a batch. */
#ifndef CLI_GDAL_GEOMETRY_H
#define CLI_GDAL_GEOMETRY_H

#include "base/writer.h"

#include <ogr_api.h>

/* Adds a geometry without curves to the last feature. False if it nests too deep. */
bool geometry_to_parts(OGRGeometryH geometry, batch *lines);
OGRGeometryH geometry_from_row(const row *result);
/* The flat type that clipping turns this type into. */
OGRwkbGeometryType geometry_clipped_type(OGRwkbGeometryType type);

#endif
