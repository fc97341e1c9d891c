#include "buffer.h"

#include "message.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void exit_for_memory(void) {
    fputs("simdclip: out of memory\n", stderr);
    exit(EXIT_BAD_INPUT);
}

void *resize(void *items, size_t count, size_t item_size) {
    void *moved = count < SIZE_MAX / item_size ? realloc(items, count * item_size + 1) : NULL;
    if (!moved) {
        exit_for_memory();
    }
    return moved;
}

void *allocate_zeroed(size_t size) { return memset(resize(NULL, size, 1), 0, size); }

void *reserve(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (items && needed <= *capacity) {
        return items;
    }
    *capacity = needed + needed / 2 + 16;
    return resize(items, *capacity, item_size);
}

char *new_string(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it is started just above.
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) {
        exit_for_memory();
    }
    char *string = resize(NULL, (size_t)length + 1, 1);
    va_start(arguments, format);
    vsnprintf(string, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return string;
}

char *bytes_room(bytes *text, size_t count) {
    text->data = reserve(text->data, &text->capacity, text->size + count, 1);
    return text->data + text->size;
}

void bytes_add(bytes *text, const void *data, size_t count) {
    memcpy(bytes_room(text, count), data, count);
    text->size += count;
}

void bytes_add_char(bytes *text, char c) { bytes_add(text, &c, 1); }

void bytes_add_string(bytes *text, const char *string) { bytes_add(text, string, strlen(string)); }

const char *bytes_string(bytes *text) {
    *bytes_room(text, 1) = '\0';
    return text->data;
}

static size_t padded(size_t size) { return (size + 7) / 8 * 8; }

void bytes_add_block(bytes *packed, const void *data, size_t size) {
    uint64_t head = size;
    bytes_add(packed, &head, sizeof head);
    char *room = memset(bytes_room(packed, padded(size)), 0, padded(size));
    if (size) {
        memcpy(room, data, size);
    }
    packed->size += padded(size);
}

const void *take_block(const char **cursor, size_t *size) {
    uint64_t head = 0;
    memcpy(&head, *cursor, sizeof head);
    const char *data = *cursor + sizeof head;
    *cursor = data + padded((size_t)head);
    if (size) {
        *size = (size_t)head;
    }
    return data;
}

void add_string(string_list *list, const char *text) {
    list->items = resize((void *)list->items, list->count + 2, sizeof(char *));
    list->items[list->count++] = text;
    list->items[list->count] = NULL;
}

void free_strings(string_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free((void *)list->items[i]);
    }
    free((void *)list->items);
    *list = (string_list){0};
}

void bytes_add_item(bytes *text, const char *item) {
    bytes_add_string(text, text->size ? ", " : "");
    bytes_add_string(text, item);
}
