/* Finds the dataset in a zip or tar archive, and reads GDAL's virtual files as text. */
#ifndef CLI_FORMATS_GDAL_READ_ARCHIVE_H
#define CLI_FORMATS_GDAL_READ_ARCHIVE_H

#include "../../reader.h"
#include "../../text/byte_stream.h"

/* A new string: the name under which GDAL finds the request's dataset. That is the path itself
 * unless it is an archive or gzipped. NULL after saying why. *is_text tells of CSV or WKT. */
char *archive_new_name(const read_request *request, bool *is_text);
/* NULL, with nothing said, if the file does not open. */
byte_stream *archive_open_file(const char *name);

#endif
