/* Buffered text output whose every failure is reported. */
#ifndef CLI_FORMATS_TEXT_OUTPUT_H
#define CLI_FORMATS_TEXT_OUTPUT_H

#include "../writer.h"

#include <stdio.h>

typedef struct text_output {
    FILE *file;
    const char *shown;
    bytes text; /* add to this, then call text_output_drain */
} text_output;

bool text_output_open(text_output *out, const write_request *request);
/* Writes the text once there is enough of it. */
bool text_output_drain(text_output *out);
/* True if `complete` is, and all text is written. */
bool text_output_close(text_output *out, bool complete);

#endif
