/* Finds the signs of a cut or incomplete dataset that its driver passes over. */
#ifndef CLI_FORMATS_GDAL_READ_DAMAGE_H
#define CLI_FORMATS_GDAL_READ_DAMAGE_H

#include <gdal.h>
#include <stdbool.h>

/* False after saying that it is truncated. What is only likely gets a warning. */
bool damage_check(GDALDatasetH dataset, const char *shown);

#endif
