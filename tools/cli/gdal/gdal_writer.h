/* Writes any vector format that GDAL can create. */
#ifndef CLI_GDAL_GDAL_WRITER_H
#define CLI_GDAL_GDAL_WRITER_H

#include "base/writer.h"

writer *gdal_writer_open(const write_request *request);

#endif
