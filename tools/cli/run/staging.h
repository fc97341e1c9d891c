/* Output goes to a hidden folder beside its place, and moves there only when it is complete. The
 * folder is removed on any exit or ending signal. A process has one staged output. */
#ifndef CLI_RUN_STAGING_H
#define CLI_RUN_STAGING_H

#include <stdbool.h>

/* The path to write instead of `path`, or NULL. A device or pipe is written directly. */
const char *staging_begin(const char *path);
/* Moves all that was written into place, unless that would replace one of the NULL-ended files. */
bool staging_commit(const char *const *protected_files);

#endif
