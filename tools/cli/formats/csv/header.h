/* Finds where a table starts, how it is separated and what its columns hold. */
#ifndef CLI_FORMATS_CSV_HEADER_H
#define CLI_FORMATS_CSV_HEADER_H

#include "../reader.h"
#include "record.h"

/* Consumes all that stands above the first row of data, and adds the columns to `table`. */
bool csv_read_header(text_source *source, const read_request *request, csv_dialect *dialect,
                     layer *table);

#endif
