/* Writes GPX from GPX by copying its elements, of which GDAL's driver would keep only some. */
#ifndef CLI_FORMATS_GDAL_GPX_GPX_WRITER_H
#define CLI_FORMATS_GDAL_GPX_GPX_WRITER_H

#include "../../writer.h"

/* Its layers must have `gpx`. */
writer *gpx_writer_open(const write_request *request);

#endif
