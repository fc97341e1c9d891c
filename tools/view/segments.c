#include "segments.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

bool segments_reserve(segment_list *list, size_t capacity) {
    if (capacity <= list->capacity) {
        return true;
    }
    if (capacity > SIZE_MAX / 2 / sizeof(segment)) {
        return false;
    }
    capacity += capacity / 4;
    segment *items = realloc(list->items, capacity * sizeof *items);
    if (items == NULL) {
        return false;
    }
    list->items = items;
    list->capacity = capacity;
    return true;
}

void segments_release(segment_list *list) {
    free(list->items);
    *list = (segment_list){0};
}

static double between(unsigned short seed[3], double low, double high) {
    return low + (high - low) * erand48(seed);
}

bool segments_scatter(segment_list *list, size_t count, box area) {
    if (!segments_reserve(list, count)) {
        return false;
    }
    unsigned short seed[3] = {1, 2, 3};
    const double reach = 3 * (area.high.x - area.low.x) / sqrt((double)count);
    for (segment *item = list->items; item < list->items + count; item++) {
        const double x = item->start.x = between(seed, area.low.x, area.high.x);
        const double y = item->start.y = between(seed, area.low.y, area.high.y);
        item->end.x = between(seed, fmax(x - reach, area.low.x), fmin(x + reach, area.high.x));
        item->end.y = between(seed, fmax(y - reach, area.low.y), fmin(y + reach, area.high.y));
    }
    list->count = count;
    return true;
}
