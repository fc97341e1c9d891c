/* Warns of what GeoJSON has beside geometries and properties, when the output has no place for it.
 */
#ifndef CLI_FORMATS_GEOJSON_LOSSES_H
#define CLI_FORMATS_GEOJSON_LOSSES_H

#include "input.h"

typedef struct geojson_losses {
    unsigned to_name; /* the extras that are lost, and not named yet */
    char named[1024]; /* the features' members that have been, each in quotes */
    bool warned_of_nul;
} geojson_losses;

/* `members` is a JSON object. Its "description" is named only if `with_description`, as the formats
 * of GDAL take it for metadata. */
void losses_name_collection(const char *members, const char *path, const layer *table,
                            bool with_description);
/* For the feature that geojson_input_next has just added. */
void losses_check_record(geojson_losses *self, const geojson_input *input, const layer *table,
                         const geojson_record *record, const feature *item);
/* For a feature of any format, whose `number` counts from 0. It warns if *to_name has EXTRA_IDS and
 * the id does more than count the rows, and then takes that bit out. */
void losses_check_id(unsigned *to_name, const char *path, const layer *table, const feature *item,
                     int64_t number);
/* Warns of the names, if there are any, and frees them. */
void losses_name(const char *path, const layer *table, const char *what, bytes *names);

#endif
