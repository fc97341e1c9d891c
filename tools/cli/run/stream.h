/* Takes one layer through the library, a batch at a time. */
#ifndef CLI_RUN_STREAM_H
#define CLI_RUN_STREAM_H

#include "../window/mask.h"
#include "tally.h"

bool stream_layer(const settings *given, const mask *polygons, const write_request *request,
                  reader *input, writer *output, tally *counts);

#endif
