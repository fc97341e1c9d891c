/* Compares two of GDAL's layers, whose features are to be written as one. */
#ifndef CLI_FORMATS_GDAL_READ_SAME_TYPES_H
#define CLI_FORMATS_GDAL_READ_SAME_TYPES_H

#include "../../../base/layer.h"

/* Whether a layer made for the first holds the geometry and carried fields of the other. The two
 * have the same columns. */
bool layers_have_same_types(const layer *first, const layer *other);

#endif
