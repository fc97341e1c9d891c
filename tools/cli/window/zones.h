/* The zones that --zones names: polygons whose fields are joined to the rows. */
#ifndef CLI_WINDOW_ZONES_H
#define CLI_WINDOW_ZONES_H

#include "../formats/writer.h"
#include "geo/reproject.h"
#include "mask.h"

/* Gives the zones' fields names that no other column of this layer's rows has. */
void zones_name_fields(const mask *polygons, const layer *table, const write_request *request);

/* `rings` are the mask's own, or else those that `moved` holds. */
bool zones_create(const mask *polygons, simdclip_type type, const simdclip_options *options,
                  const simdclip_rings *rings, const geo_rings *moved, simdclip_zones **zones);

#endif
