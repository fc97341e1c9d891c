/* Finds what a layer has beside its geometries and fields, and warns of what will be lost. */
#ifndef CLI_FORMATS_GDAL_READ_EXTRAS_H
#define CLI_FORMATS_GDAL_READ_EXTRAS_H

#include "../../reader.h"

#include <gdal.h>

typedef struct extras {
    const char *path;
    layer *table;
    unsigned to_name; /* those that are lost, and not named yet */
    bool has_styles;
} extras;

/* The table is that of a layer just opened. */
void extras_open_layer(extras *self, const char *path, layer *table, unsigned lost);
/* `number` counts the layer's features from 0. */
void extras_check_feature(extras *self, OGRFeatureH source, const feature *item, int64_t number);

#endif
