/* Introsort, as in Musser, "Introspective Sorting and Selection Algorithms": quicksort, which hands
 * short ranges to insertion sort, and a range that splits badly too often to heapsort. */
#include "sort.h"

#include "compiler.h"

#include <string.h>

enum { MOST_INSERTED = 8 };

typedef struct sorter {
    size_t size; /* of an item */
    int (*compare)(const void *, const void *);
} sorter;

SC_INLINE void swap_bytes(char *a, char *b, size_t count) {
    char held[16];
    memcpy(held, a, count);
    memcpy(a, b, count);
    memcpy(b, held, count);
}

/* Items are small, so a few moves of fixed size cost less than calls to memcpy. */
SC_INLINE void swap(sorter s, char *a, char *b) {
    size_t at = 0;
    for (; at + 16 <= s.size; at += 16) {
        swap_bytes(a + at, b + at, 16);
    }
    if (s.size & 8) {
        swap_bytes(a + at, b + at, 8);
        at += 8;
    }
    if (s.size & 4) {
        swap_bytes(a + at, b + at, 4);
    }
}

SC_INLINE bool swap_if_after(sorter s, char *a, char *b) {
    const bool is_after = s.compare(a, b) > 0;
    if (is_after) {
        swap(s, a, b);
    }
    return is_after;
}

static void insertion_sort(sorter s, char *items, size_t count) {
    for (size_t sorted = 1; sorted < count; sorted++) {
        char *moved = items + sorted * s.size;
        while (moved > items && swap_if_after(s, moved - s.size, moved)) {
            moved -= s.size;
        }
    }
}

static void sift_down(sorter s, char *items, size_t root, size_t count) {
    for (size_t child; (child = 2 * root + 1) < count; root = child) {
        const char *left = items + child * s.size;
        child += child + 1 < count && s.compare(left, left + s.size) < 0;
        if (!swap_if_after(s, items + child * s.size, items + root * s.size)) {
            return;
        }
    }
}

static void heap_sort(sorter s, char *items, size_t count) {
    for (size_t root = count / 2; root-- > 0;) {
        sift_down(s, items, root, count);
    }
    while (--count > 0) {
        swap(s, items, items + count * s.size);
        sift_down(s, items, 0, count);
    }
}

/* Splits the items about the median of three of them, and returns where that one ends up. */
static size_t partition(sorter s, char *items, size_t count) {
    char *low = items + s.size, *high = items + (count - 1) * s.size;
    char *const middle = items + count / 2 * s.size;
    swap_if_after(s, low, middle);
    if (swap_if_after(s, middle, high)) {
        swap_if_after(s, low, middle);
    }
    swap(s, items, middle);
    for (;;) {
        do {
            low += s.size;
        } while (low < high && s.compare(low, items) < 0);
        do {
            high -= s.size;
        } while (high >= low && s.compare(high, items) > 0);
        if (low >= high) {
            break;
        }
        swap(s, low, high);
    }
    swap(s, items, high);
    return (size_t)(high - items) / s.size;
}

/* It recurses only into the shorter side, so the stack is never more than log2(count) deep. */
static void introsort(sorter s, sc_task *task, char *items, size_t count, int splits_left) {
    while (count > MOST_INSERTED) {
        if (task && count >= SC_WORK_BETWEEN_POLLS / 8 && !sc_task_continues(task, count)) {
            return;
        }
        if (splits_left-- == 0) {
            heap_sort(s, items, count);
            return;
        }
        const size_t before = partition(s, items, count), after = count - before - 1;
        char *const later = items + (before + 1) * s.size;
        introsort(s, task, before < after ? items : later, before < after ? before : after,
                  splits_left);
        items = before < after ? later : items;
        count = before < after ? after : before;
    }
    insertion_sort(s, items, count);
}

void sc_sort(sc_task *task, void *items, size_t count, size_t item_size,
             int (*compare)(const void *, const void *)) {

    SC_ASSERT(item_size % 4 == 0);
    /* Many lists arrive in order, and this finds that out at the cost of one pass. */
    const char *next = items;
    size_t ordered = 1;
    for (; ordered < count && compare(next, next + item_size) <= 0; ordered++) {
        next += item_size;
    }
    if (ordered < count) {
        introsort((sorter){item_size, compare}, task, items, count,
                  2 * (64 - __builtin_clzll(count)));
    }
}
