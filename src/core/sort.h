/* Sorts arrays that are mostly short. */
#ifndef SC_SORT_H
#define SC_SORT_H

#include <stdint.h>
#include <stdlib.h>

static inline int sc_compare_counts(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

/* As qsort. Up to `most_inserted` items are sorted by insertion, which costs less than calling it.
 * The arguments are evaluated more than once. */
#define SC_SORT(items, count, most_inserted, compare)                                              \
    do {                                                                                           \
        if ((count) > (most_inserted)) {                                                           \
            qsort(items, count, sizeof *(items), compare);                                         \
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
