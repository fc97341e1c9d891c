#ifndef VIEW_INPUT_FILE_H
#define VIEW_INPUT_FILE_H

#include "segments.h"

/* Appends the finite segments of a file, of which there must be some. False after a message. */
bool read_input_file(const char *path, segment_list *list);

#endif
