/* Chooses the writer of a format that is not the command's own. */
#ifndef CLI_GDAL_WRITE_OUTPUT_H
#define CLI_GDAL_WRITE_OUTPUT_H

#include "base/writer.h"

writer *output_open(const write_request *request);

#endif
