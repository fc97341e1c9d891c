/* Allocation that ends the command when memory runs out, and growing strings. */
#ifndef CLI_BASE_BUFFER_H
#define CLI_BASE_BUFFER_H

#include "printf_like.h"

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *allocate_zeroed(size_t size);
void *resize(void *items, size_t count, size_t item_size);
/* Returns `items` with room for at least `needed`, growing geometrically. */
void *reserve(void *items, size_t *capacity, size_t needed, size_t item_size);
PRINTF_LIKE char *new_string(const char *format, ...);

typedef struct bytes {
    char *data;
    size_t size, capacity;
} bytes;

/* Where the next `count` bytes go. The caller adds what it wrote to `size`. */
char *bytes_room(bytes *text, size_t count);
void bytes_add(bytes *text, const void *data, size_t count);
void bytes_add_char(bytes *text, char c);
void bytes_add_string(bytes *text, const char *string);
/* The content with a NUL after it. */
const char *bytes_string(bytes *text);

/* Adds the data after its size, and pads it, so that all blocks start at multiples of 8 bytes. */
void bytes_add_block(bytes *packed, const void *data, size_t size);
/* Returns the data of the block at *cursor, and moves the cursor past it. `size` may be NULL. */
const void *take_block(const char **cursor, size_t *size);

typedef struct string_list {
    const char **items; /* NULL, or ends in NULL */
    size_t count;
} string_list;

void add_string(string_list *list, const char *text);
/* Frees a list together with its strings. */
void free_strings(string_list *list);
/* Adds an item to a list in a message, after a comma unless it is the first. */
void bytes_add_item(bytes *text, const char *item);

#endif
