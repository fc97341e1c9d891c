#include "sort.h"

#include "compiler.h"

#include <stdlib.h>
#include <string.h>

enum { STACK_BYTES = 512 };

typedef struct sorter {
    size_t item_size;
    int (*compare)(const void *, const void *);
    char *spare; /* room for half of the items */
} sorter;

/* Items are small, so a few moves of fixed size cost less than a call to memcpy. */
static void copy_item(char *to, const char *from, size_t size) {
    size_t at = 0;
    for (; at + 8 <= size; at += 8) {
        memcpy(to + at, from + at, 8);
    }
    if (at < size) {
        memcpy(to + at, from + at, 4);
    }
}

static void merge_sort(const sorter *s, char *items, size_t count) {
    const size_t size = s->item_size, half = count / 2;
    char *right = items + half * size, *const right_end = items + count * size;
    if (half > 1) {
        merge_sort(s, items, half);
    }
    if (count - half > 1) {
        merge_sort(s, right, count - half);
    }
    /* The left half moves aside, and the merged items fill its place from the front. */
    const char *left = memcpy(s->spare, items, half * size), *const left_end = left + half * size;
    for (; left < left_end && right < right_end; items += size) {
        if (s->compare(left, right) <= 0) {
            copy_item(items, left, size);
            left += size;
        } else {
            copy_item(items, right, size);
            right += size;
        }
    }
    memcpy(items, left, (size_t)(left_end - left));
}

void sc_sort(sc_pool *pool, void *items, size_t count, size_t item_size,
             int (*compare)(const void *, const void *)) {
    SC_ASSERT(item_size % 4 == 0);
    if (count < 2) {
        return;
    }
    _Alignas(16) char on_stack[STACK_BYTES];
    const bool is_small = count / 2 * item_size <= sizeof on_stack;
    char *spare = is_small ? on_stack : sc_allocate(pool, count / 2, item_size);
    if (!spare) {
        qsort(items, count, item_size, compare);
        return;
    }
    merge_sort(&(sorter){item_size, compare, spare}, items, count);
    if (!is_small) {
        sc_release(pool, spare);
    }
}
