/* Writes a file for each name that a pattern gives. Most formats cannot be appended to, so the rows
 * wait until their layer ends, and then one file is written at a time. */
#ifndef CLI_FORMATS_MANY_MANY_WRITER_H
#define CLI_FORMATS_MANY_MANY_WRITER_H

#include "../direct.h"

/* How to open the writer of one file. */
typedef struct writer_choice writer_choice;
struct writer_choice {
    writer *(*open)(const writer_choice *self, const write_request *request);
    file_format format;
    const direct_format *direct; /* NULL unless the input has opaque rows */
    const reader *input;
};

/* The request's path is the staged folder, and `names` the part of the pattern within it. */
writer *many_writer_open(const write_request *request, const char *names, writer_choice choice);

#endif
