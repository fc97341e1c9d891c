/* Writes features through one of GDAL's drivers. */
#ifndef CLI_FORMATS_GDAL_WRITE_GDAL_WRITER_H
#define CLI_FORMATS_GDAL_WRITE_GDAL_WRITER_H

#include "../../writer.h"

#include <gdal.h>

writer *gdal_writer_open(const write_request *request, GDALDriverH driver);

#endif
