/* Chooses the reader of a file. */
#ifndef CLI_RUN_INPUT_H
#define CLI_RUN_INPUT_H

#include "../formats/direct.h"
#include "../options/settings.h"

/* Whether the path is itself the WKT of a polygon. */
bool is_inline_mask(const read_request *request);
/* Opens a mask, zones, or a file whose fields are not needed. */
reader *input_open(const read_request *request);
direct_job input_job(const settings *given, const read_request *input, const write_request *output);
/* Opens the input of a job, whose `use` it chooses. Sets *copier to the input's format if the
 * reader gives opaque rows, which that format's writer must then take, and otherwise to NULL.
 * Without a `copier`, the rows are never opaque. */
reader *input_open_for(direct_job job, const direct_format **copier);
/* Opens a layer, and applies --select. */
bool input_open_layer(reader *input, size_t index, const settings *given);

#endif
