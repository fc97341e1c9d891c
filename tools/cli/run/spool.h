/* Some formats cannot be read from a pipe, since their readers jump about in the file or pass over
 * it twice. Standard input of such a format is first copied to a temporary file. */
#ifndef CLI_RUN_SPOOL_H
#define CLI_RUN_SPOOL_H

#include "../formats/reader.h"

/* Returns the path to read in the place of "-", which may be "-" itself. NULL after a message. */
const char *spool_standard_input(const read_request *request);

#endif
