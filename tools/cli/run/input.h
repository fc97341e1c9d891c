/* Chooses the reader of a file. */
#ifndef CLI_RUN_INPUT_H
#define CLI_RUN_INPUT_H

#include "../formats/direct.h"

/* Whether the path is itself the WKT of a polygon. */
bool is_inline_mask(const read_request *request);
/* Opens a mask, zones, or a file whose fields are not needed. */
reader *input_open(const read_request *request);
/* Opens the input of a job, whose `use` it chooses. Sets *copier to the input's format if the
 * reader gives opaque rows, which that format's writer must then take, and otherwise to NULL. */
reader *input_open_for(direct_job job, const direct_format **copier);

#endif
