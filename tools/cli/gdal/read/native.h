/* GDAL's features, for the parts of the command that do not link GDAL. */
#ifndef CLI_GDAL_READ_NATIVE_H
#define CLI_GDAL_READ_NATIVE_H

#include "base/reader.h"

extern const native_features NATIVE_FEATURES;

#endif
