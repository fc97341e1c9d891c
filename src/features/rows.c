/* Orders clipped pieces by the grid cell or zone that they lie in, and groups those of one feature
 * and cell into a row of the output. Every sort here is stable, so pieces keep their order within a
 * cell. */
#include "rows.h"

#include "core/memory.h"
#include "core/report.h"

enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS };

/* For this many pieces, insertion costs less than clearing the counts of a radix sort. */
enum { MOST_INSERTED = 32 };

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

/* A radix sort, which skips the digits that all the cells share. */
static bool order_by_radix(sc_pool *pool, const uint64_t *cell, size_t first, size_t past,
                           size_t *order) {
    const size_t count = past - first;
    entry *entries = sc_allocate(pool, count, 2 * sizeof *entries);
    if (!entries) {
        return false;
    }
    entry *from = entries, *to = entries + count;
    uint64_t differing = 0;
    for (size_t i = first; i < past; i++) {
        from[i - first] = (entry){cell[i], i};
        differing |= cell[i] ^ cell[first];
    }
    for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
        if ((differing >> shift) % DIGITS) {
            sort_by_digit(from, count, shift, to);
            entry *sorted = to;
            to = from;
            from = sorted;
        }
    }
    for (size_t i = first; i < past; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): each pass writes every entry
        order[i] = from[i - first].index;
    }
    sc_release(pool, entries);
    return true;
}

/* Fills order[first..past) with those indices, in a stable order by cell. */
static bool order_by_cell(sc_pool *pool, const uint64_t *cell, size_t first, size_t past,
                          size_t *order) {
    for (size_t i = first; i < past; i++) {
        size_t place = i;
        for (; cell && place > first && cell[order[place - 1]] > cell[i]; place--) {
            if (past - first > MOST_INSERTED) {
                return order_by_radix(pool, cell, first, past, order);
            }
            order[place] = order[place - 1];
        }
        order[place] = i;
    }
    return true;
}

size_t sc_group_pieces(sc_pool *pool, const size_t *feature, const uint64_t *cell, size_t count,
                       size_t *order, size_t *starts) {
    size_t rows = 0;
    for (size_t first = 0, past = 0; first < count; first = past) {
        while (past < count && (!feature || feature[past] == feature[first])) {
            past++;
        }
        if (!order_by_cell(pool, cell, first, past, order)) {
            return SIZE_MAX;
        }
        starts[rows++] = first;
        for (size_t i = first + 1; cell && i < past; i++) {
            starts[rows] = i;
            rows += cell[order[i]] != cell[order[i - 1]];
        }
    }
    starts[rows] = count;
    return rows;
}

simdclip_status simdclip_order_by_cell(const uint64_t *cell, size_t count, size_t *order,
                                       simdclip_result *result) {
    sc_result_clear(result);
    if (count > 0 && (!cell || !order)) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the cells or the order is NULL");
    }
    if (!order_by_cell(NULL, cell, 0, count, order)) {
        return sc_fail(result, SIMDCLIP_OUT_OF_MEMORY, "out of memory to order %zu cells", count);
    }
    if (result) {
        result->count = count;
    }
    return SIMDCLIP_OK;
}
