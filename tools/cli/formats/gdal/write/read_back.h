/* Reads a finished output, and warns of each thing that did not come back as it was written. What
 * drivers lose varies with the data, their options and GDAL's version, so no table could say it. */
#ifndef CLI_FORMATS_GDAL_WRITE_READ_BACK_H
#define CLI_FORMATS_GDAL_WRITE_READ_BACK_H

#include "digest.h"

#include <ogr_srs_api.h>

typedef struct written_layer {
    char *name;
    OGRSpatialReferenceH crs; /* may be NULL */
    char **metadata;
} written_layer;

typedef struct written {
    written_layer *layers;
    size_t layer_count;
    digest features;
    bool skips_features; /* they were not counted, and are not read back */
    bool skips_ids;      /* not every feature was given one */
    uint64_t rows;
} written;

/* False, after saying so, if no geometry at all came back. */
bool read_back(const written *expected, const char *path, const char *shown);
void written_free(written *expected);

#endif
