/* Reads a layer without geometry, such as a sheet of a workbook. It is turned into CSV, so that its
 * header is found, and its coordinates are read, as those of a text file are. */
#ifndef CLI_FORMATS_GDAL_READ_SHEET_H
#define CLI_FORMATS_GDAL_READ_SHEET_H

#include "../../reader.h"

#include <gdal.h>

/* Takes ownership of the dataset. */
reader *sheet_reader_open(GDALDatasetH dataset, OGRLayerH sheet, const read_request *request);

#endif
