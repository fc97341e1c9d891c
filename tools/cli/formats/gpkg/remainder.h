/* Copies all of a GeoPackage that is not a clipped layer: the standard's own tables, which hold
 * the CRSs, metadata and domains, and the user's tables, views, indexes and triggers. It then makes
 * the standard's tables describe what the output holds. */
#ifndef CLI_FORMATS_GPKG_REMAINDER_H
#define CLI_FORMATS_GPKG_REMAINDER_H

#include "edition.h"

/* Call it after the last layer. A failure shows in one of the two databases. */
void copy_remainder(edition *self);

#endif
