#include "list.h"

bool sc_list_grow(sc_list *list, size_t count, size_t item_size) {
    const size_t doubled = 2 * list->capacity + 16, capacity = count > doubled ? count : doubled;
    void *items =
        sc_reallocate(list->pool, list->allocated ? list->items : NULL, capacity, item_size);
    if (!items) {
        list->failed = true;
        return false;
    }
    if (!list->allocated && list->count) {
        memcpy(items, list->items, list->count * item_size);
    }
    list->items = items;
    list->capacity = capacity;
    list->allocated = true;
    return true;
}
