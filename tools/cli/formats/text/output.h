/* Buffered text output whose every failure is reported. */
#ifndef CLI_FORMATS_TEXT_OUTPUT_H
#define CLI_FORMATS_TEXT_OUTPUT_H

#include "../writer.h"

#include <stdio.h>

typedef struct text_sink {
    FILE *file;
    const char *shown;
    bytes text; /* add to this, then call sink_drain */
} text_sink;

bool sink_open(text_sink *sink, const write_request *request);
/* Writes the text once there is enough of it. */
bool sink_drain(text_sink *sink);
/* True if `complete` is, and all text is written. */
bool sink_close(text_sink *sink, bool complete);

#endif
