/* Writes the clipped layers of a GeoPackage into a new one, whose tables are defined as the
 * input's are. Closing it copies the rest of the input. */
#ifndef CLI_FORMATS_GPKG_GPKG_WRITER_H
#define CLI_FORMATS_GPKG_GPKG_WRITER_H

#include "../writer.h"

writer *gpkg_writer_open(const write_request *request, const reader *input);

#endif
