/* Writes GeoJSON. GDAL's driver rounds coordinates under any option, and retypes properties, so
 * here numbers keep every bit, and the members of a GeoJSON input are copied as text. */
#ifndef CLI_FORMATS_GDAL_WRITE_GEOJSON_WRITER_H
#define CLI_FORMATS_GDAL_WRITE_GEOJSON_WRITER_H

#include "../../writer.h"

/* A sequence has a feature on each line, with no collection round them. */
writer *geojson_writer_open(const write_request *request, bool is_sequence);

#endif
