/* GDAL's features, for the parts of the command that do not link GDAL. */
#ifndef CLI_FORMATS_GDAL_READ_NATIVE_H
#define CLI_FORMATS_GDAL_READ_NATIVE_H

#include "../../reader.h"

extern const native_features NATIVE_FEATURES;

#endif
