/* Turns rows into the features of one of GDAL's layers. */
#ifndef CLI_FORMATS_GDAL_WRITE_LAYER_WRITER_H
#define CLI_FORMATS_GDAL_WRITE_LAYER_WRITER_H

#include "../geometry.h"
#include "read_back.h"
#include "schema.h"

typedef struct layer_writer {
    const write_request *request;
    const layer *table;
    GDALDatasetH dataset;
    schema fields;
    OGRFeatureH target; /* used again for each row */
    written *expected;
    size_t *digest_places; /* of each slot */
    bytes scratch;
    measure_rule measures;
    int64_t highest_id;
    bool has_one_type; /* of geometry and of vertex, for all its features */
    bool warned_of_flat, warned_of_ids, warned_of_encoding;
} layer_writer;

/* `crs` may be NULL. What is written is counted in `expected`. */
bool layer_writer_open(layer_writer *self, GDALDatasetH dataset, const layer *table,
                       OGRSpatialReferenceH crs, const write_request *request, written *expected);
bool layer_writer_add(layer_writer *self, const row *result);
/* Accepts a zeroed one, and leaves it zeroed. */
void layer_writer_free(layer_writer *self);

#endif
