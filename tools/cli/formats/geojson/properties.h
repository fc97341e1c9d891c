/* Writes the "properties" of a row in GeoJSON: the feature's own, then the command's labels (see
 * labels.h), then the fields of its zone. */
#ifndef CLI_FORMATS_GEOJSON_PROPERTIES_H
#define CLI_FORMATS_GEOJSON_PROPERTIES_H

#include "../../base/labels.h"
#include "geojson_writer.h"

typedef struct property_writer {
    bytes *text;
    geojson_origin origin;
    const layer *table, *zones;
    char *labels[LABEL_COUNT];
    string_list carried; /* the names of the table's carried columns */
    layer added;         /* has a column for each label and each carried field of the zones */
    bool skips_columns;
    bytes name;
    bool warned_of_nan, warned_of_encoding, warned_of_name;
} property_writer;

/* The caller has set `text` and `origin`. False after a message. */
bool properties_open(property_writer *self, const layer *table, const write_request *request);
/* Whether properties that come from GeoJSON can be copied as one piece of text. */
static inline bool properties_are_unchanged(const property_writer *self) {
    return !self->skips_columns && self->added.column_count == 0;
}
/* Adds the object. `given` is the text of the feature's properties if it comes from GeoJSON, and
 * otherwise NULL. */
bool properties_add(property_writer *self, const row *result, const char *given);
void properties_free(property_writer *self);

/* Warns, unless *warned, that GeoJSON has no place for something in the row. */
void geojson_warn_once(const layer *table, const row *result, bool *warned, const char *what);

#endif
