/* A stable radix sort of indices, which skips the digits that all cells share. */
#include "report.h"

#include <stdlib.h>
#include <string.h>

enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS };

static void sort_by_digit(const uint64_t *cell, size_t count, int shift, const size_t *from,
                          size_t *to) {
    size_t start[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        start[(cell[i] >> shift) % DIGITS + 1]++;
    }
    for (size_t digit = 1; digit < DIGITS; digit++) {
        start[digit] += start[digit - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[start[(cell[from[i]] >> shift) % DIGITS]++] = from[i];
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
    size_t *spare = calloc(count, sizeof *spare), *from = order, *to = spare;
    if (!spare) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory to order %zu cells", count);
    }
    uint64_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        order[i] = i;
        differing |= cell[i] ^ cell[0];
    }
    for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
        if ((differing >> shift) % DIGITS) {
            sort_by_digit(cell, count, shift, from, to);
            size_t *sorted = to;
            to = from;
            from = sorted;
        }
    }
    memmove(order, from, count * sizeof *order);
    free(spare);
    if (result) {
        result->count = count;
    }
    return SIMDCLIP_OK;
}
