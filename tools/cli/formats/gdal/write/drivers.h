/* Chooses an output's driver, and knows what drivers need. */
#ifndef CLI_FORMATS_GDAL_WRITE_DRIVERS_H
#define CLI_FORMATS_GDAL_WRITE_DRIVERS_H

#include "../../writer.h"

#include <gdal.h>

/* Exits on bad usage. */
GDALDriverH driver_choose(const write_request *request);
/* New lists: the user's options, then those without which the driver would lose data. */
char **driver_dataset_options(GDALDriverH driver, const write_request *request);
char **driver_layer_options(GDALDriverH driver, const layer *table, const write_request *request,
                            bool keeps_ids);
bool driver_keeps_ids(GDALDriverH driver);
/* Whether it makes web-map tiles of its own. */
bool driver_makes_tiles(GDALDriverH driver);
/* The type itself, or the nearest that the format has. */
OGRFieldType driver_field_type(GDALDriverH driver, OGRFieldType type);

#endif
