#include "paths.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>

void paths_release(path_list *list) {
    free(list->vertices);
    free(list->offsets);
    free(list->part_offsets);
    *list = (path_list){0};
}

void paths_add(path_list *list, const double *coordinates, size_t count, size_t dimensions,
               bool starts_part) {
    list->part_count += starts_part;
    list->vertices =
        reserve(list->vertices, &list->vertex_capacity, list->vertex_count + count, sizeof(point));
    list->offsets = reserve(list->offsets, &list->capacity, list->count + 2, sizeof(int64_t));
    list->part_offsets =
        reserve(list->part_offsets, &list->part_capacity, list->part_count + 1, sizeof(int64_t));
    list->offsets[0] = list->part_offsets[0] = 0;
    for (const double *xy = coordinates; xy < coordinates + count * dimensions; xy += dimensions) {
        list->vertices[list->vertex_count++] = (point){xy[0], xy[1]};
    }
    list->offsets[++list->count] = (int64_t)list->vertex_count;
    if (list->part_count > 0) {
        list->part_offsets[list->part_count] = (int64_t)list->count;
    }
}

simdclip_polylines_f64 paths_as_lines(const path_list *list) {
    return (simdclip_polylines_f64){.coordinates = (const double *)list->vertices,
                                    .vertex_count = list->vertex_count,
                                    .offsets = list->offsets,
                                    .count = list->count};
}

simdclip_areas_f64 paths_as_areas(const path_list *list) {
    return (simdclip_areas_f64){.coordinates = (const double *)list->vertices,
                                .vertex_count = list->vertex_count,
                                .ring_offsets = list->offsets,
                                .ring_count = list->count,
                                .part_offsets = list->part_offsets,
                                .part_count = list->part_count};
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
