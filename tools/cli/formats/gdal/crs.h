/* Coordinate reference systems, always with x east and y north. */
#ifndef CLI_FORMATS_GDAL_CRS_H
#define CLI_FORMATS_GDAL_CRS_H

#include "module.h"

#include <ogr_srs_api.h>

/* NULL after saying why. */
OGRSpatialReferenceH crs_from_text(const char *text);
/* A new string; NULL for no CRS. */
char *crs_new_text(OGRSpatialReferenceH crs);
bool crs_classify(const char *text, crs_kind *kind);
bool crs_reproject(const char *flag, const char *from, const char *to, simdclip_rings *rings,
                   geo_rings *moved);
/* A new string, or NULL: the CRS without its coordinate epoch. The texts of the functions above end
 * in that epoch, if there is one, as in EPSG:9000@2005. */
char *crs_new_wkt(OGRSpatialReferenceH crs);

#endif
