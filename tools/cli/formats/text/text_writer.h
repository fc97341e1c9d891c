/* Writes CSV and WKT files. */
#ifndef CLI_FORMATS_TEXT_TEXT_WRITER_H
#define CLI_FORMATS_TEXT_TEXT_WRITER_H

#include "../writer.h"

/* FORMAT_UNKNOWN follows the input. Rows with labels are CSV whatever the format. */
writer *text_writer_open(const write_request *request, file_format format);

#endif
