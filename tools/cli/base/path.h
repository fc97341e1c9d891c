/* The parts of a file's name, and what it names. */
#ifndef CLI_BASE_PATH_H
#define CLI_BASE_PATH_H

#include "buffer.h"

#include <stdbool.h>

const char *path_base(const char *path);
/* What follows the last dot of the base name; empty if there is none. */
const char *path_extension(const char *path);
/* Ignores letter case. */
bool path_has_extension(const char *path, const char *extension);
/* A new string: the base name without its extension. */
char *path_new_stem(const char *path);
/* A new string: the folder, ending in a slash unless it is empty. */
char *path_new_folder(const char *path);
/* A new string: the path without a last extension .gz. */
char *path_new_unpacked(const char *path);
/* Whether it names a regular file. */
bool path_is_file(const char *path);
bool path_is_folder(const char *path);
bool path_is_same_file(const char *one, const char *other);
/* Adds a new string for each name in the folder, in the order of strcmp. False with errno set. */
bool path_list_folder(const char *folder, string_list *names);

#endif
