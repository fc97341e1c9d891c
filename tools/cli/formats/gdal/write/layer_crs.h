/* The CRS to give an output layer. */
#ifndef CLI_FORMATS_GDAL_WRITE_LAYER_CRS_H
#define CLI_FORMATS_GDAL_WRITE_LAYER_CRS_H

#include "../../../base/layer.h"

#include <ogr_srs_api.h>

/* The layer must have a CRS. NULL after saying why. */
OGRSpatialReferenceH layer_crs_new(const layer *table);
/* Whatever the order of their axes. */
bool crs_are_alike(OGRSpatialReferenceH one, OGRSpatialReferenceH other);
bool crs_is_wgs84(OGRSpatialReferenceH crs);

#endif
