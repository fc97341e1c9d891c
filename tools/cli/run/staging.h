/* Output goes to a hidden folder beside its place, and moves there only when it is complete. The
 * folder is removed on any exit or ending signal. A process has one staged output. */
#ifndef CLI_RUN_STAGING_H
#define CLI_RUN_STAGING_H

#include "base/buffer.h"

#include <stdbool.h>

/* The path to write instead of `path`, or NULL. A device or pipe is written directly. With
 * `no_clobber`, a file that exists is refused at once. */
const char *staging_begin(const char *path, bool no_clobber);
/* The same for a tree of files within `folder`, which is empty or ends in a slash, and need not
 * exist. The result ends in a slash too. */
const char *staging_begin_tree(const char *folder);
/* Creates the folders that a file of that tree lies in. */
bool staging_make_folders(const char *path);
/* The path for a file of this name in a new temporary folder, which is removed in the same way,
 * or NULL. A process has one. Call it before any other thread starts. */
const char *staging_scratch_path(const char *name);
/* Moves all that was written into place, unless that would change one of the inputs, or with
 * `no_clobber`, any file. */
bool staging_commit(string_list inputs, bool no_clobber);

#endif
