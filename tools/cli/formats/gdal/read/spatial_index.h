/* Reads only the features near a box, where a file has an index that keeps them in order. */
#ifndef CLI_FORMATS_GDAL_READ_SPATIAL_INDEX_H
#define CLI_FORMATS_GDAL_READ_SPATIAL_INDEX_H

#include "../../../base/layer.h"

/* Whether the layer has such an index, and the box is small enough to gain by it. */
bool index_is_of_use(const layer *table, const double box[4]);
/* Sets the layer's filters to the box and to `where`, which may be NULL. Features then come by
 * rising id. */
bool index_filter(const layer *table, const double box[4], const char *where);

#endif
