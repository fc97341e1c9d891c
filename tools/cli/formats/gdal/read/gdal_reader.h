/* Reads the features of a dataset's layers. */
#ifndef CLI_FORMATS_GDAL_READ_GDAL_READER_H
#define CLI_FORMATS_GDAL_READ_GDAL_READER_H

#include "../../reader.h"

#include <gdal.h>

typedef struct layer_choice {
    GDALDatasetH dataset;
    OGRLayerH *layers;
    plain_table *tables;
    size_t layer_count, table_count;
} layer_choice;

/* Takes ownership of the dataset and both arrays. */
reader *gdal_reader_open(const layer_choice *choice, const read_request *request);

#endif
