#include "batch.h"

#include <stdlib.h>
#include <string.h>

void batch_clear(batch *lines) {
    lines->feature_count = lines->part_count = lines->vertex_count = lines->values.size = 0;
    lines->dimensions = 2;
    lines->progress = -1;
    lines->offsets = reserve(lines->offsets, &lines->offset_capacity, 1, sizeof(int64_t));
    lines->offsets[0] = 0;
    lines->coordinates =
        reserve(lines->coordinates, &lines->coordinate_capacity, 0, sizeof(double));
}

void batch_free(batch *lines) {
    free(lines->features);
    free(lines->kinds);
    free(lines->offsets);
    free(lines->coordinates);
    free(lines->values.data);
}

bool batch_is_full(const batch *lines, size_t vertex_limit) {
    return lines->vertex_count >= vertex_limit || lines->feature_count >= vertex_limit / 4 ||
           lines->values.size >= vertex_limit * 32;
}

feature *batch_add_feature(batch *lines, int64_t place) {
    lines->features = reserve(lines->features, &lines->feature_capacity, lines->feature_count + 1,
                              sizeof(feature));
    feature *added = &lines->features[lines->feature_count++];
    *added =
        (feature){.first_part = lines->part_count, .values = lines->values.size, .place = place};
    return added;
}

void batch_add_value(batch *lines, const char *text, size_t length) {
    bytes_add(&lines->values, text, length);
    bytes_add_char(&lines->values, '\0');
}

static void reserve_coordinates(batch *lines, size_t count) {
    lines->coordinates =
        reserve(lines->coordinates, &lines->coordinate_capacity, count, sizeof(double));
}

void batch_widen(batch *lines, size_t dimensions) {
    size_t before = lines->dimensions;
    if (dimensions <= before) {
        return;
    }
    reserve_coordinates(lines, lines->vertex_count * dimensions);
    for (size_t i = lines->vertex_count; i-- > 0;) {
        double *vertex = lines->coordinates + i * dimensions;
        memmove(vertex, lines->coordinates + i * before, before * sizeof(double));
        memset(vertex + before, 0, (dimensions - before) * sizeof(double));
    }
    lines->dimensions = dimensions;
}

double *batch_add_vertices(batch *lines, size_t count) {
    reserve_coordinates(lines, (lines->vertex_count + count) * lines->dimensions);
    double *added = lines->coordinates + lines->vertex_count * lines->dimensions;
    lines->vertex_count += count;
    if (lines->dimensions > 2) {
        memset(added, 0, count * lines->dimensions * sizeof(double));
    }
    return added;
}

void batch_end_part(batch *lines, part_kind kind) {
    size_t first = (size_t)lines->offsets[lines->part_count];
    size_t width = lines->dimensions;
    if (first == lines->vertex_count) {
        return;
    }
    const double *start = lines->coordinates + first * width;
    const double *end = lines->coordinates + (lines->vertex_count - 1) * width;
    if (kind == PART_POINT || (kind != PART_LINE && (start[0] != end[0] || start[1] != end[1]))) {
        double *repeated = batch_add_vertices(lines, 1);
        memcpy(repeated, lines->coordinates + first * width, width * sizeof(double));
    }
    size_t count = ++lines->part_count;
    lines->kinds = reserve(lines->kinds, &lines->kind_capacity, count, 1);
    lines->offsets = reserve(lines->offsets, &lines->offset_capacity, count + 1, sizeof(int64_t));
    lines->kinds[count - 1] = (uint8_t)kind;
    lines->offsets[count] = (int64_t)lines->vertex_count;
    lines->features[lines->feature_count - 1].part_count++;
}
