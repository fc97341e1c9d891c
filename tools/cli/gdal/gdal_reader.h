/* Reads any vector format of GDAL. */
#ifndef CLI_GDAL_GDAL_READER_H
#define CLI_GDAL_GDAL_READER_H

#include "base/reader.h"

reader *gdal_reader_open(const read_request *request);

#endif
