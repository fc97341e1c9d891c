/* Failures, and arrays that grow. */
#include "mover.h"

#include <stdio.h>
#include <stdlib.h>

void geo_refuse(geo_mover *mover, const char *cause, geo_point place) {
    if (geo_ok(mover)) {
        mover->status = SIMDCLIP_BAD_WINDOW;
        snprintf(mover->result->message, sizeof mover->result->message, "%s, near %.9g %.9g", cause,
                 place.x, place.y);
    }
}

void *geo_reserve(geo_mover *mover, void *items, size_t *capacity, size_t needed, size_t size) {
    if (!geo_ok(mover) || needed <= *capacity) {
        return items;
    }
    size_t room = needed + needed / 2;
    void *grown = needed < SIZE_MAX / 2 / size ? realloc(items, room * size) : NULL;
    if (!grown) {
        mover->status = SIMDCLIP_OUT_OF_MEMORY;
        snprintf(mover->result->message, sizeof mover->result->message, "out of memory");
        return items;
    }
    *capacity = room;
    return grown;
}

void geo_add_point(geo_mover *mover, geo_rings *rings, geo_point point) {
    rings->points = geo_reserve(mover, rings->points, &rings->point_capacity,
                                rings->point_count + 1, sizeof point);
    if (geo_ok(mover)) {
        rings->points[rings->point_count++] = point;
    }
}

static int64_t *add_offset(geo_mover *mover, int64_t *offsets, size_t *capacity, size_t *count,
                           size_t end) {
    offsets = geo_reserve(mover, offsets, capacity, *count + 2, sizeof *offsets);
    if (geo_ok(mover)) {
        offsets[0] = 0;
        offsets[++*count] = (int64_t)end;
    }
    return offsets;
}

size_t geo_open_ring(const geo_rings *rings) {
    return rings->ring_count ? (size_t)rings->ring_offsets[rings->ring_count] : 0;
}

void geo_end_ring(geo_mover *mover, geo_rings *rings) {
    if (rings->point_count - geo_open_ring(rings) < 3) {
        rings->point_count = geo_open_ring(rings);
        return;
    }
    rings->ring_offsets = add_offset(mover, rings->ring_offsets, &rings->ring_capacity,
                                     &rings->ring_count, rings->point_count);
}

void geo_end_part(geo_mover *mover, geo_rings *rings, size_t origin) {
    rings->origins = geo_reserve(mover, rings->origins, &rings->origin_capacity,
                                 rings->part_count + 1, sizeof origin);
    rings->part_offsets = add_offset(mover, rings->part_offsets, &rings->part_capacity,
                                     &rings->part_count, rings->ring_count);
    if (geo_ok(mover)) {
        rings->origins[rings->part_count - 1] = origin;
    }
}

void geo_drop_part(geo_rings *rings) {
    rings->ring_count = (size_t)rings->part_offsets[--rings->part_count];
    rings->point_count = geo_open_ring(rings);
}

simdclip_rings geo_rings_view(const geo_rings *rings) {
    return (simdclip_rings){(const double *)rings->points, rings->point_count,
                            rings->ring_offsets,           rings->ring_count,
                            rings->part_offsets,           rings->part_count};
}

void geo_rings_free(geo_rings *rings) {
    free(rings->points);
    free(rings->ring_offsets);
    free(rings->part_offsets);
    free(rings->origins);
    *rings = (geo_rings){0};
}
