/* Sorts in place. It never calls malloc, which the C library's qsort may do. */
#ifndef SC_CORE_SORT_H
#define SC_CORE_SORT_H

#include "task.h"

static inline int sc_compare_counts(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

/* As qsort, for items whose size is a multiple of 4. Items that compare equal come in any order.
 * If a task is given, a long sort polls it, and ends early with the items out of order if it is
 * stopped. */
void sc_sort(sc_task *task, void *items, size_t count, size_t item_size,
             int (*compare)(const void *, const void *));

/* For arrays that are mostly short. Up to `most_inserted` items are sorted by insertion, with the
 * comparison inlined. The arguments are evaluated more than once. */
#define SC_SORT(task, items, count, most_inserted, compare)                                        \
    do {                                                                                           \
        if ((count) > (most_inserted)) {                                                           \
            sc_sort(task, items, count, sizeof *(items), compare);                                 \
            break;                                                                                 \
        }                                                                                          \
        for (size_t sorted = 1; sorted < (count); sorted++) {                                      \
            const __typeof__(*(items)) moved = (items)[sorted];                                    \
            size_t place = sorted;                                                                 \
            for (; place > 0 && (compare)(&(items)[place - 1], &moved) > 0; place--) {             \
                (items)[place] = (items)[place - 1];                                               \
            }                                                                                      \
            (items)[place] = moved;                                                                \
        }                                                                                          \
    } while (0)

#endif
