/* An output name such as tiles/{col}_{row}.gpkg, which gives each row its file. */
#ifndef CLI_FORMATS_MANY_PATTERN_H
#define CLI_FORMATS_MANY_PATTERN_H

#include "../writer.h"

typedef struct pattern_part pattern_part;

typedef struct pattern {
    pattern_part *parts;
    size_t count;
    const reader *input;
    const layer *zones; /* may be NULL */
    bool is_direct;     /* the input has opaque rows */
    bool names_layer;
    bytes value;
} pattern;

/* A new string: the folder before the first {name}, empty or ending in a slash. NULL if the path is
 * no pattern. Braces in the name of a folder that exists are plain text. */
char *pattern_new_folder(const char *path);
bool pattern_has_placeholder(const char *text);
/* A new string, with the value, escaped, in the place of each such placeholder. */
char *pattern_new_filled(const char *text, const char *placeholder, const char *value);
/* Exits on bad usage, unless the part of a pattern after its folder names a file within that. */
void pattern_check(const char *text);
/* Finds each {name} of `text` in the input's open layer. Exits on bad usage. */
void pattern_open(pattern *self, const char *text, const reader *input, bool is_direct,
                  const write_request *request);
/* Adds the row's file name. Values are escaped, so that none leads to another folder. */
void pattern_add_name(pattern *self, bytes *name, const row *result);
/* Accepts a zeroed one, and leaves it zeroed. */
void pattern_free(pattern *self);

#endif
