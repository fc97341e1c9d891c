/* Chooses the writer of a format that is not the command's own. */
#ifndef CLI_FORMATS_GDAL_WRITE_OUTPUT_H
#define CLI_FORMATS_GDAL_WRITE_OUTPUT_H

#include "../../writer.h"

unsigned output_lost_extras(const write_request *request);
writer *output_open(const write_request *request);

#endif
