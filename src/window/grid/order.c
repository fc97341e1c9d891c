/* A stable radix sort of indices, which skips the digits that all cells share. */
#include "core/report.h"

#include <stdlib.h>

enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS };

/* An index carries its cell along, since looking it up would miss the cache. */
typedef struct entry {
    uint64_t cell;
    size_t index;
} entry;

static void sort_by_digit(const entry *from, size_t count, int shift, entry *to) {
    size_t start[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        start[(from[i].cell >> shift) % DIGITS + 1]++;
    }
    for (size_t digit = 1; digit < DIGITS; digit++) {
        start[digit] += start[digit - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[start[(from[i].cell >> shift) % DIGITS]++] = from[i];
    }
}

simdclip_status simdclip_order_by_cell(const uint64_t *cell, size_t count, size_t *order,
                                       simdclip_result *result) {
    sc_result_clear(result);
    if (count == 0) {
        return SIMDCLIP_OK;
    }
    if (!cell || !order) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the cells or the order is NULL");
    }
    entry *entries = calloc(count, 2 * sizeof *entries);
    if (!entries) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory to order %zu cells", count);
    }
    entry *from = entries, *to = entries + count;
    uint64_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        from[i] = (entry){cell[i], i};
        differing |= cell[i] ^ cell[0];
    }
    for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
        if ((differing >> shift) % DIGITS) {
            sort_by_digit(from, count, shift, to);
            entry *sorted = to;
            to = from;
            from = sorted;
        }
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = from[i].index;
    }
    free(entries);
    if (result) {
        result->count = count;
    }
    return SIMDCLIP_OK;
}
