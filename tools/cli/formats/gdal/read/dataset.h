/* Opens whatever GDAL can read, and chooses its layers and its reader. */
#ifndef CLI_FORMATS_GDAL_READ_DATASET_H
#define CLI_FORMATS_GDAL_READ_DATASET_H

#include "../../reader.h"

reader *dataset_open(const read_request *request);

#endif
