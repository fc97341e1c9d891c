/* Where the bytes of a text come from: a file, memory, an archive or a spreadsheet. */
#ifndef CLI_FORMATS_TEXT_BYTE_STREAM_H
#define CLI_FORMATS_TEXT_BYTE_STREAM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct byte_stream byte_stream;
struct byte_stream {
    const char *name;        /* in messages; set by whoever reads the stream */
    uint64_t position, size; /* in the file, for progress; `size` is 0 if unknown */
    /* Gets fewer than `count` only at the end. False after saying why. */
    bool (*read)(byte_stream *self, char *target, size_t count, size_t *got);
    void (*close)(byte_stream *self);
};

/* NULL, with errno set and nothing said, if the file does not open. "-" is standard input. */
byte_stream *byte_stream_of_file(const char *path);
/* Takes ownership of the file. */
byte_stream *byte_stream_of_open_file(FILE *file);
/* The memory must outlive the stream. */
byte_stream *byte_stream_of_memory(const void *data, size_t size);

#endif
