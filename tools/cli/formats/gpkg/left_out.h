/* Decides which tables of a GeoPackage are not copied to its clipped edition. */
#ifndef CLI_FORMATS_GPKG_LEFT_OUT_H
#define CLI_FORMATS_GPKG_LEFT_OUT_H

#include "edition.h"

/* Fills in `left_out`, and warns of each loss that the user has not asked for. */
void find_left_out(edition *self);

#endif
