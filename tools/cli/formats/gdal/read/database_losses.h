/* Warns of what a database holds beside its features, and a conversion through GDAL loses:
 * relationships, rasters, field domains and aliases, documentation, and fine fractions of seconds.
 */
#ifndef CLI_FORMATS_GDAL_READ_DATABASE_LOSSES_H
#define CLI_FORMATS_GDAL_READ_DATABASE_LOSSES_H

#include "../../reader.h"

#include <gdal.h>

/* Bits that the GDAL module adds to reader.lost_extras, to tell its readers more of its output. */
enum {
    OUTPUT_KEEPS_DOMAINS = 1 << 16, /* and the aliases of fields */
    OUTPUT_KEEPS_DOCUMENTATION = 1 << 17,
    OUTPUT_WANTS_POINTS_FIRST = 1 << 18
};

/* For a job that takes all layers. */
void database_check(GDALDatasetH dataset, const char *path);
/* Call it once the columns are chosen, and before the layer is read. */
void database_check_layer(const layer *table, const char *path, unsigned lost);
/* Warns if the layer's edges follow great circles, as those of PostGIS's `geography` do. */
void database_check_edges(const layer *table, const char *path);
/* A new string: the XML with which a geodatabase documents the layer. NULL if there is none. */
char *database_new_documentation(GDALDatasetH dataset, const char *layer_name);

#endif
