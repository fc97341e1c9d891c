/* Opens whatever GDAL can read, and chooses its layers and its reader. */
#ifndef CLI_GDAL_READ_DATASET_H
#define CLI_GDAL_READ_DATASET_H

#include "base/reader.h"

reader *dataset_open(const read_request *request);

#endif
