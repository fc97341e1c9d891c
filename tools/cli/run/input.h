/* Chooses the reader of a file. */
#ifndef CLI_RUN_INPUT_H
#define CLI_RUN_INPUT_H

#include "base/reader.h"

/* The request's format, or else the one that its path shows. */
file_format input_format(const read_request *request);
/* Whether the path is itself the WKT of a polygon. */
bool is_inline_mask(const read_request *request);
reader *input_open(const read_request *request);

#endif
