/* Names the elements of a KML document that GDAL does not read. */
#ifndef CLI_FORMATS_GDAL_READ_KML_LOSSES_H
#define CLI_FORMATS_GDAL_READ_KML_LOSSES_H

#include <gdal.h>

void kml_warn_of_losses(GDALDatasetH dataset, const char *shown);

#endif
