/* Finds where a table starts, how it is separated and what its columns hold. */
#ifndef CLI_TEXT_CSV_HEADER_H
#define CLI_TEXT_CSV_HEADER_H

#include "base/reader.h"
#include "csv_record.h"

enum { MAX_TITLE_LINES = 100 };

/* Consumes all that stands above the first row of data, and adds the columns to `table`. */
bool csv_read_header(text_source *source, const read_request *request, csv_dialect *dialect,
                     layer *table);

/* Whether a column of this name is taken to hold WKT. */
bool csv_is_geometry_name(span name);

#endif
