/* A growing array that starts in storage of the caller's, and allocates only beyond it. */
#ifndef SC_LIST_H
#define SC_LIST_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct sc_list {
    void *items;
    size_t count, capacity;
    bool allocated, failed; /* a failure is remembered, so that callers may check once */
} sc_list;

/* Room for one more item, or NULL if memory ran out. */
static inline void *sc_list_add(sc_list *list, size_t item_size) {
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 16;
        void *items = capacity < SIZE_MAX / item_size
                          ? realloc(list->allocated ? list->items : NULL, capacity * item_size)
                          : NULL;
        if (!items) {
            list->failed = true;
            return NULL;
        }
        if (!list->allocated && list->count) {
            memcpy(items, list->items, list->count * item_size);
        }
        *list = (sc_list){items, list->count, capacity, true, list->failed};
    }
    return (char *)list->items + item_size * list->count++;
}

static inline void sc_list_free(sc_list *list) {
    if (list->allocated) {
        free(list->items);
    }
}

#endif
