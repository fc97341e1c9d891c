/* Reads any range of a regular file through one buffer.
 *
 * The buffer reads further ahead while the ranges follow each other, and little after a jump. So a
 * scan makes few system calls, and a search through an index reads few bytes. Mapping the file
 * would do the same, but would end the program if the file shrank, and count it all as memory. */
#ifndef CLI_FORMATS_BINARY_FILE_VIEW_H
#define CLI_FORMATS_BINARY_FILE_VIEW_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct file_view {
    FILE *file; /* NULL unless it is open */
    char *path;
    uint64_t size;  /* of the file */
    uint64_t start; /* the place in the file of the buffer's first byte */
    uint8_t *buffer;
    size_t held, ahead; /* bytes in the buffer, and the least that the last read asked for */
} file_view;

/* False after a message. The view must be closed in either case. */
bool view_open(file_view *view, const char *path);
/* Also takes a view that is all zeros. */
void view_close(file_view *view);
/* The slow half of view_bytes. */
const uint8_t *view_refill(file_view *view, uint64_t offset, size_t count);

static inline bool view_has(const file_view *view, uint64_t offset, uint64_t count) {
    return offset <= view->size && count <= view->size - offset;
}

/* The bytes stay valid until the next call. NULL after a message, also if the file lacks them. */
static inline const uint8_t *view_bytes(file_view *view, uint64_t offset, size_t count) {
    uint64_t skipped = offset - view->start;
    return skipped < view->held && count <= view->held - skipped ? view->buffer + skipped
                                                                 : view_refill(view, offset, count);
}

#endif
