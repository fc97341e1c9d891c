/* Sorts points along a Hilbert curve, so that neighbours in the order are near each other in the
 * plane. R-trees are packed in this order.
 *
 * It is a radix sort by position on the curve. Each digit of a position places the point among 16
 * by 16 cells, and there are only as many digits as the points are likely to need. Where many
 * points share a cell nonetheless, as when one lies far from the rest, they are sorted again along
 * a curve over their own box. */
#include "hilbert.h"

#include "geometry/box.h"

#include <string.h>

enum { SIDE_BITS = 4, SIDE = 1 << SIDE_BITS, CELLS = SIDE * SIDE, MOST_DIGITS = 3 };
enum { HALF_SIDE = 4, HALF_CELLS = HALF_SIDE * HALF_SIDE };
enum { FEW_POINTS = 8, CROWDED_CELL = 32, MOST_DEPTH = 6 };

/* Within a cell, the curve may have its axes swapped, be mirrored through the centre, or both.
 * These four orientations are called turns. */
enum { SWAPPED = 1, MIRRORED = 2, TURNS = 4 };

typedef struct sorter {
    const double *points;
    uint32_t *items;
    uint64_t *entries, *spare; /* a position in the high 32 bits, and an item in the low 32 */
    /* The curve as a state machine. The index is a turn and two bits each of x and y. An entry has
     * the next four bits of the position, and above them the next turn. */
    uint8_t step[TURNS * HALF_CELLS];
    /* For each digit, its histogram, and then where each bucket starts. */
    uint32_t start[MOST_DIGITS][CELLS];
} sorter;

static void fill_steps(sorter *s) {
    for (unsigned i = 0; i < TURNS * HALF_CELLS; i++) {
        unsigned turn = i / HALF_CELLS, digit = 0;
        for (int bit = 1; bit >= 0; bit--) {
            const unsigned x = (i >> (2 + bit) ^ turn / MIRRORED) & 1;
            const unsigned y = (i >> bit ^ turn / MIRRORED) & 1;
            const unsigned right = turn & SWAPPED ? y : x, up = turn & SWAPPED ? x : y;
            digit = digit << 2 | ((3 * right) ^ up);
            turn ^= up ? 0 : SWAPPED | right * MIRRORED;
        }
        s->step[i] = (uint8_t)(turn * HALF_CELLS + digit);
    }
}

/* Lists the items with their positions, and counts each digit. False if all are one point. */
static bool find_positions(sorter *s, size_t first, size_t past, int digits) {
    const double *some = s->points + 2 * (size_t)s->items[first];
    sc_box box = sc_box_around(some, some);
    for (size_t i = first; i < past; i++) {
        sc_box_include(&box, s->points + 2 * (size_t)s->items[i]);
    }
    /* Coordinates are halved so that their differences cannot overflow. */
    const double width = box.high[0] / 2 - box.low[0] / 2,
                 height = box.high[1] / 2 - box.low[1] / 2;
    const double last = (1 << SIDE_BITS * digits) - 1;
    const double scale = last / (width > height ? width : height);
    if (!(scale < __builtin_inf())) {
        return false;
    }
    memset(s->start, 0, sizeof s->start);
    for (size_t i = first; i < past; i++) {
        const double *point = s->points + 2 * (size_t)s->items[i];
        const unsigned x = (unsigned)(int)((point[0] / 2 - box.low[0] / 2) * scale);
        const unsigned y = (unsigned)(int)((point[1] / 2 - box.low[1] / 2) * scale);
        uint64_t position = 0;
        unsigned step = 0;
        for (int digit = digits - 1; digit >= 0; digit--) {
            for (int half = 1; half >= 0; half--) {
                const int shift = SIDE_BITS * digit + 2 * half;
                step = s->step[step / HALF_CELLS * HALF_CELLS +
                               (x >> shift) % HALF_SIDE * HALF_SIDE + (y >> shift) % HALF_SIDE];
                position = position * HALF_CELLS + step % HALF_CELLS;
            }
            s->start[digit][position % CELLS]++;
        }
        s->entries[i] = position << 32 | s->items[i];
    }
    return true;
}

static void sort_entries(sorter *s, size_t first, size_t past, int digits) {
    uint64_t *from = s->entries + first, *to = s->spare + first;
    for (int digit = 0; digit < digits; digit++) {
        uint32_t *start = s->start[digit], sum = 0;
        for (size_t cell = 0; cell < CELLS; cell++) {
            sum += start[cell];
            start[cell] = sum - start[cell];
        }
        for (size_t i = 0; i < past - first; i++) {
            to[start[(from[i] >> (32 + 2 * SIDE_BITS * digit)) % CELLS]++] = from[i];
        }
        uint64_t *const sorted = to;
        to = from;
        from = sorted;
    }
    for (size_t i = first; i < past; i++) {
        s->entries[i] = from[i - first];
        s->items[i] = (uint32_t)s->entries[i];
    }
}

static void sort_range(sorter *s, size_t first, size_t past, int depth) {
    const size_t count = past - first;
    const int digits = count <= 128 ? 1 : count <= 4096 ? 2 : MOST_DIGITS;
    if (!find_positions(s, first, past, digits)) {
        return;
    }
    sort_entries(s, first, past, digits);
    for (size_t end = first; depth < MOST_DEPTH && first < past; first = end) {
        while (end < past && s->entries[end] >> 32 == s->entries[first] >> 32) {
            end++;
        }
        if (end - first > CROWDED_CELL) {
            sort_range(s, first, end, depth + 1);
        }
    }
}

bool sc_order_along_curve(sc_pool *pool, const double *points, uint32_t *items, size_t count) {
    if (count <= FEW_POINTS) {
        return true;
    }
    sorter s;
    s.points = points;
    s.items = items;
    s.entries = sc_allocate(pool, count, 2 * sizeof *s.entries);
    if (!s.entries) {
        return false;
    }
    s.spare = s.entries + count;
    fill_steps(&s);
    sort_range(&s, 0, count, 0);
    sc_release(pool, s.entries);
    return true;
}
