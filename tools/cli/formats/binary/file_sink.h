/* Writes a binary file from start to end in large blocks, and its header once the rest is known.
 * A function that returns false has said why. */
#ifndef CLI_FORMATS_BINARY_FILE_SINK_H
#define CLI_FORMATS_BINARY_FILE_SINK_H

#include "../../base/buffer.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct file_sink {
    FILE *file;        /* NULL unless it is open */
    const char *shown; /* the name in messages */
    bytes pending;
    uint64_t size; /* of the file, with what is pending */
} file_sink;

bool sink_open(file_sink *sink, const char *path, const char *shown);
/* Adds `count` bytes, which the caller fills in before the next call. NULL after a message. */
uint8_t *sink_extend(file_sink *sink, size_t count);
bool sink_add(file_sink *sink, const void *data, size_t count);
/* Overwrites the first bytes. Nothing may be added afterwards. */
bool sink_rewrite_start(file_sink *sink, const void *data, size_t count);
/* True if `complete` is, and everything reached the file. Also takes a sink that is all zeros. */
bool sink_close(file_sink *sink, bool complete);

#endif
