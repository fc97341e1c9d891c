/* Fills an output feature's fields from a row. */
#ifndef CLI_FORMATS_GDAL_WRITE_VALUES_H
#define CLI_FORMATS_GDAL_WRITE_VALUES_H

#include "digest.h"
#include "schema.h"

/* `scratch` is working space. False after saying why a text is refused. */
bool values_set(OGRFeatureH target, const schema *fields, const layer *table, const row *result,
                bytes *scratch);
/* Adds what the fields should hold, which is more than the target does if the driver changed their
 * types. `places` are the slots' fields in the digest, or SIZE_MAX to leave one out. */
void values_count(digest *counted, const size_t *places, OGRFeatureH target, const schema *fields,
                  const layer *table, const row *result);

#endif
