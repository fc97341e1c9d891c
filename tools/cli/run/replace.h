/* Puts new files in the place of old ones, whose side files go with them. */
#ifndef CLI_RUN_REPLACE_H
#define CLI_RUN_REPLACE_H

#include "base/buffer.h"

#include <stdbool.h>

/* Moves the content of one folder into another; each is empty or ends in a slash. With `merges`,
 * a folder that both have is entered. Nothing moves if one of the inputs would change, or with
 * `no_clobber`, any file. */
bool replace_files(const char *from, const char *to, bool merges, string_list inputs,
                   bool no_clobber);
/* False after saying that --no-clobber protects the file. */
bool check_is_absent(const char *path);
/* Adds a new string for each side file of those in the list from the index `first` on. */
void add_side_files(string_list *files, size_t first);
/* The one kind of folder that an output replaces. */
bool is_geodatabase(const char *path);

#endif
