/* GeoJSON for the jobs that need GDAL: conversions, SQL filters, and files in archives. The text is
 * read by ../../geojson/input.h, as for any other job, and each record then becomes a feature of an
 * empty layer in GDAL's memory. GDAL's own drivers for GeoJSON would reorder a pipe's features,
 * drop some members and ids, and take text for dates. */
#ifndef CLI_FORMATS_GDAL_READ_GEOJSON_LAYER_H
#define CLI_FORMATS_GDAL_READ_GEOJSON_LAYER_H

#include "../../reader.h"

/* Returns GDAL's name for the file of the dataset, if that is GeoJSON, and otherwise NULL. */
const char *geojson_layer_file(const char *dataset_name);
reader *geojson_layer_open(const char *file, const read_request *request);

#endif
