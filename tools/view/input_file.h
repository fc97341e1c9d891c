/* A file's features, prepared once for all the windows that they will be clipped to. */
#ifndef VIEW_INPUT_FILE_H
#define VIEW_INPUT_FILE_H

#include "paths.h"

#include <simdclip/simdclip.h>

/* Starts zeroed. A point is a line of no length, and each polygon is an area of its own. */
typedef struct input_file {
    path_list lines, rings;
    /* The last two borrow the same rings: one as lines, the other as filled polygons. */
    simdclip_layer *prepared_lines, *prepared_outlines, *prepared_areas;
    box bounds; /* with a margin, so that it has some width and height */
} input_file;

/* The file must have something to show. False after a message; release it either way. */
bool input_file_read(input_file *self, const char *path);
void input_file_release(input_file *self);

#endif
