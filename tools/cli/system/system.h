/* What the command needs of the operating system, where POSIX and Windows differ.
 * Functions that fail set errno. */
#ifndef CLI_SYSTEM_SYSTEM_H
#define CLI_SYSTEM_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Call it first. The standard streams then carry bytes as they are, and a terminal shows UTF-8. */
void system_start(void);

/* Whether the stream leads to a terminal that obeys ANSI escapes. */
bool system_is_terminal(FILE *stream);

/* Whether a folder's name can end in this character. */
bool system_is_separator(char c);
/* Writes each separator between folders as a slash. */
void system_use_slashes(char *path);
/* Whether a file cannot have this name, with or without an extension. */
bool system_reserves_name(const char *name);

typedef enum file_kind { NO_FILE, PLAIN_FILE, FOLDER_FILE, DEVICE_FILE } file_kind;

/* Two paths to one plain file give the same numbers. A pipe counts as a device. */
typedef struct file_identity {
    file_kind kind;
    uint64_t volume, number;
} file_identity;

/* Follows symbolic links. On every system, /dev/stdin and /dev/stdout name those streams. */
file_identity system_identify(const char *path);

/* A new string with every symbolic link followed, or NULL. */
char *system_real_path(const char *path);
/* The same for the running program. */
char *system_program_path(void);

bool system_make_folder(const char *path);
/* Replaces the XXXXXX at the end of the path, and makes that folder. */
bool system_make_unique_folder(char *path);
/* With all that is in it. For the end of the program only: it may close open files. */
void system_remove_folder(const char *path);
/* Takes the place of a file at `to`. */
bool system_rename(const char *from, const char *to);
/* For reading and writing; it goes when it is closed. NULL on failure. */
FILE *system_temporary_file(void);

/* Runs `clean_up` on a thread of its own when the program is told to end, and then ends it.
 * Call it once, before any other thread starts. */
bool system_on_interrupt(void (*clean_up)(void));

#endif
