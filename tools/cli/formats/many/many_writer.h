/* Writes a file for each name that a pattern gives. Most formats cannot be appended to, so the rows
 * wait until their layer ends, and then one file is written at a time. */
#ifndef CLI_FORMATS_MANY_MANY_WRITER_H
#define CLI_FORMATS_MANY_MANY_WRITER_H

#include "../writer.h"

typedef writer *writer_opener(const write_request *request, file_format format);

/* The request's path is the staged folder, and `names` the part of the pattern within it. */
writer *many_writer_open(const write_request *request, const char *names, file_format format,
                         writer_opener *open_one, const reader *input);

#endif
