/* Creates an output layer: its options, geometry type, CRS and fields. */
#ifndef CLI_GDAL_SCHEMA_H
#define CLI_GDAL_SCHEMA_H

#include "base/writer.h"

#include <gdal.h>

typedef struct schema {
    OGRLayerH layer;
    int *carried; /* the output field of each carried column */
    size_t carried_count;
    int line, source_id, tile_column, tile_row, side; /* fields; negative if absent */
    bool keeps_ids;
} schema;

bool schema_create(schema *made, GDALDatasetH dataset, const layer *table,
                   const write_request *request);

#endif
