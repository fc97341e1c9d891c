/* The members of a FeatureCollection that stand before its features. */
#ifndef CLI_FORMATS_GDAL_WRITE_GEOJSON_HEAD_H
#define CLI_FORMATS_GDAL_WRITE_GEOJSON_HEAD_H

#include "../../../base/layer.h"

/* Each member ends in a comma. *had_box tells whether the input's collection has a bbox. */
bool geojson_add_head(bytes *text, const layer *table, bool *had_box);

#endif
