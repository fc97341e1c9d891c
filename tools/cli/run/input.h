/* Chooses the reader of a file. */
#ifndef CLI_RUN_INPUT_H
#define CLI_RUN_INPUT_H

#include "../formats/reader.h"

/* Whether the path is itself the WKT of a polygon. */
bool is_inline_mask(const read_request *request);
reader *input_open(const read_request *request);

#endif
