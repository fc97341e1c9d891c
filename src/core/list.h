/* A growing array. It may start in storage of the caller's, and then allocates only beyond that. */
#ifndef SC_CORE_LIST_H
#define SC_CORE_LIST_H

#include "memory.h"

#include <stdlib.h>
#include <string.h>

/* Starts zeroed, but for the pool and any first storage. */
typedef struct sc_list {
    void *items;
    size_t count, capacity;
    sc_pool *pool;
    bool allocated, failed; /* a failure is remembered, so that callers may check once */
} sc_list;

/* An empty list whose first items go into the given array. */
#define SC_LIST_IN(array, memory_pool)                                                             \
    ((sc_list){                                                                                    \
        .items = (array), .capacity = sizeof(array) / sizeof *(array), .pool = (memory_pool)})

/* Makes room for `count` items in all, and keeps those that the list holds. */
bool sc_list_grow(sc_list *list, size_t count, size_t item_size);

/* Appends `count` items that are not yet written, and returns the first. NULL if memory ran out.
 * The count must not be 0. */
static inline void *sc_list_extend(sc_list *list, size_t count, size_t item_size) {
    if (count > list->capacity - list->count &&
        !sc_list_grow(list, list->count + count, item_size)) {
        return NULL;
    }
    list->count += count;
    return (char *)list->items + item_size * (list->count - count);
}

static inline void *sc_list_add(sc_list *list, size_t item_size) {
    return sc_list_extend(list, 1, item_size);
}

static inline void sc_list_free(sc_list *list) {
    if (list->allocated) {
        sc_release(list->pool, list->items);
    }
}

#endif
