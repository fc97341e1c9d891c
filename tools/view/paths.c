#include "paths.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* There is room for one item more, as offsets need. Touching the pages now keeps their faults out
 * of the clip time. */
static void *grow(void *items, size_t had, size_t capacity, size_t item_size) {
    if (items != NULL && capacity == had) {
        return items;
    }
    const size_t kept = items ? had + 1 : 0;
    char *grown = resize(items, capacity + 1, item_size);
    memset(grown + kept * item_size, 0, (capacity + 1 - kept) * item_size);
    return grown;
}

/* Returns the capacity that it was. */
static size_t raise_capacity(size_t *capacity, size_t needed) {
    const size_t had = *capacity;
    *capacity = needed > had ? needed + needed / 2 : had;
    return had;
}

void paths_reserve(path_list *list, size_t vertices, size_t paths, size_t parts, size_t pieces) {
    size_t had = raise_capacity(&list->vertex_capacity, vertices);
    list->vertices = grow(list->vertices, had, list->vertex_capacity, sizeof(point));
    had = raise_capacity(&list->capacity, paths);
    list->offsets = grow(list->offsets, had, list->capacity, sizeof(int64_t));
    had = raise_capacity(&list->part_capacity, parts);
    list->part_offsets = grow(list->part_offsets, had, list->part_capacity, sizeof(int64_t));
    had = raise_capacity(&list->piece_capacity, pieces);
    list->piece_offsets = grow(list->piece_offsets, had, list->piece_capacity, sizeof(int64_t));
    list->source = grow(list->source, had, list->piece_capacity, sizeof(size_t));
}

void paths_release(path_list *list) {
    free(list->vertices);
    free(list->offsets);
    free(list->part_offsets);
    free(list->piece_offsets);
    free(list->source);
    *list = (path_list){0};
}

void paths_add(path_list *list, const double *coordinates, size_t count, size_t dimensions,
               bool starts_part) {
    list->part_count += starts_part;
    paths_reserve(list, list->vertex_count + count, list->count + 1, list->part_count, 0);
    for (const double *xy = coordinates; xy < coordinates + count * dimensions; xy += dimensions) {
        list->vertices[list->vertex_count++] = (point){xy[0], xy[1]};
    }
    list->offsets[++list->count] = (int64_t)list->vertex_count;
    if (list->part_count > 0) {
        list->part_offsets[list->part_count] = (int64_t)list->count;
    }
}

static bool is_finite(point p) { return isfinite(p.x) && isfinite(p.y); }

void paths_widen_bounds(const path_list *list, box *bounds) {
    for (size_t i = 0; i < list->vertex_count; i++) {
        const point p = list->vertices[i];
        if (is_finite(p)) {
            bounds->low = (point){fmin(bounds->low.x, p.x), fmin(bounds->low.y, p.y)};
            bounds->high = (point){fmax(bounds->high.x, p.x), fmax(bounds->high.y, p.y)};
        }
    }
}

bool paths_add_segments(const path_list *list, segment_list *segments) {
    if (!segments_reserve(segments, segments->count + list->vertex_count)) {
        return false;
    }
    for (size_t path = 0; path < list->count; path++) {
        for (int64_t i = list->offsets[path] + 1; i < list->offsets[path + 1]; i++) {
            if (is_finite(list->vertices[i - 1]) && is_finite(list->vertices[i])) {
                segments->items[segments->count++] =
                    (segment){list->vertices[i - 1], list->vertices[i]};
            }
        }
    }
    return true;
}
