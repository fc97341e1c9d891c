/* A digest is the counts and checksums of some features. They do not depend on the order of
 * features or vertices, or on how parts are grouped, so those of a file as written and as read back
 * can be compared. */
#ifndef CLI_FORMATS_GDAL_WRITE_DIGEST_H
#define CLI_FORMATS_GDAL_WRITE_DIGEST_H

#include "../../../base/batch.h"

#include <ogr_api.h>

enum { STYLE_TOOL_COUNT = 4 };

typedef struct checksum {
    uint64_t count, sum;
} checksum;

typedef struct field_digest {
    char *name;
    bool is_present; /* some layer that was read back has it */
    checksum values;
    uint64_t weighted; /* by vertices, and so the same when a driver splits features */
} field_digest;

typedef struct digest {
    checksum positions, heights, measures, ids;
    uint64_t shells;
    uint64_t styles[STYLE_TOOL_COUNT]; /* features with a pen, a brush, a symbol and a label */
    field_digest *fields;
    size_t field_count;
    uint64_t weight; /* of the feature that was added last */
    batch scratch;
    bytes text;
} digest;

/* Finds the field, or adds it. */
size_t digest_field(digest *self, const char *name);
/* Adds the geometry and the style. Its values and its id follow. */
void digest_add_feature(digest *self, OGRFeatureH item);
void digest_add_text(digest *self, size_t field, const char *value);
void digest_add_value(digest *self, size_t field, OGRFeatureH item, int index);
void digest_add_id(digest *self, int64_t id);
void digest_free(digest *self);

#endif
