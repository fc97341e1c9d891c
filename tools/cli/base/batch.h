/* Features on their way from a reader to a writer. Every geometry is a list of parts and every
 * part a run of vertices, so segments, lines, rings and points all take one path. */
#ifndef CLI_BASE_BATCH_H
#define CLI_BASE_BATCH_H

#include "buffer.h"

#include <stdbool.h>
#include <stdint.h>

enum { MAX_NESTING = 32 }; /* of geometry collections */

typedef enum part_kind {
    PART_LINE,
    PART_POINT, /* held as a line of two equal vertices */
    PART_SHELL, /* the first ring of a polygon */
    PART_HOLE
} part_kind;

typedef struct feature {
    size_t first_part, part_count;
    size_t values; /* where its carried values (each ending in NUL) or its opaque row start */
    int64_t place; /* the line number or feature id, for messages */
    void *native;  /* GDAL's feature, if it is also written through GDAL */
    bool has_z, has_m;
    bool lacks_id;      /* although other features of its layer have one */
    bool single_point;  /* a POINT, not a MULTIPOINT of one */
    bool is_area;       /* a POLYGON or MULTIPOLYGON, even if it is empty */
    bool is_collection; /* its polygons may overlap, unlike those of a MULTIPOLYGON */
} feature;

typedef struct batch {
    feature *features;
    size_t feature_count, feature_capacity;
    uint8_t *kinds;   /* the part_kind of each part */
    int64_t *offsets; /* part i is vertices [offsets[i], offsets[i + 1]) */
    size_t part_count, kind_capacity, offset_capacity;
    double *coordinates; /* x, y, then the feature's Z and M, padded to `dimensions` */
    size_t vertex_count, dimensions, coordinate_capacity;
    bytes values;
    double progress; /* the share of the layer read so far; negative if unknown */
} batch;

void batch_clear(batch *lines);
void batch_free(batch *lines);
bool batch_is_full(const batch *lines, size_t vertex_limit);

/* Parts, vertices and values that follow belong to the new feature. */
feature *batch_add_feature(batch *lines, int64_t place);
void batch_add_value(batch *lines, const char *text, size_t length);
/* Pads all vertices, if they have fewer dimensions. */
void batch_widen(batch *lines, size_t dimensions);
/* Returns the new vertices, whose padding is zero. */
double *batch_add_vertices(batch *lines, size_t count);
/* Makes a part of the vertices added since the last one, if any. It closes a ring. */
void batch_end_part(batch *lines, part_kind kind);

/* Of the feature with this index, which may be the one past the last. */
static inline size_t batch_first_part(const batch *lines, size_t index) {
    return index < lines->feature_count ? lines->features[index].first_part : lines->part_count;
}

static inline bool part_is_ring(part_kind kind) { return kind == PART_SHELL || kind == PART_HOLE; }

static inline size_t feature_dimensions(const feature *item) {
    return 2 + (size_t)item->has_z + (size_t)item->has_m;
}

#endif
