/* GDAL's features, for the parts of the command that do not link GDAL. */
#ifndef CLI_FORMATS_GDAL_READ_NATIVE_H
#define CLI_FORMATS_GDAL_READ_NATIVE_H

#include "../../reader.h"

extern const native_features NATIVE_FEATURES;

/* Takes ownership of one of GDAL's features. It becomes the `native` of the batch's last feature
 * where the job needs that, and otherwise only its carried values are added, as text. */
void native_attach(const reader *input, const read_request *request, void *source, batch *lines);

#endif
