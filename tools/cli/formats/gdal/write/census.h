/* Counts and checksums of features. They do not depend on the order of features or vertices, or on
 * how parts are grouped, so those of a file as written and as read back can be compared. */
#ifndef CLI_FORMATS_GDAL_WRITE_CENSUS_H
#define CLI_FORMATS_GDAL_WRITE_CENSUS_H

#include "../../../base/batch.h"

#include <ogr_api.h>

enum { STYLE_TOOL_COUNT = 4 };

typedef struct checksum {
    uint64_t count, sum;
} checksum;

typedef struct field_census {
    char *name;
    bool is_present; /* some layer that was read back has it */
    checksum values;
    uint64_t weighted; /* by vertices, and so the same when a driver splits features */
} field_census;

typedef struct census {
    checksum positions, heights, measures, ids;
    uint64_t shells;
    uint64_t styles[STYLE_TOOL_COUNT]; /* features with a pen, a brush, a symbol and a label */
    field_census *fields;
    size_t field_count;
    uint64_t weight; /* of the feature that was added last */
    batch scratch;
    bytes text;
} census;

/* Finds the field, or adds it. */
size_t census_field(census *self, const char *name);
/* Adds the geometry and the style. Its values and its id follow. */
void census_add_feature(census *self, OGRFeatureH item);
void census_add_text(census *self, size_t field, const char *value);
void census_add_value(census *self, size_t field, OGRFeatureH item, int index);
void census_add_id(census *self, int64_t id);
void census_free(census *self);

#endif
