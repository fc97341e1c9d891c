#include "shape.h"

enum { NUMBER_BYTES = 4, PAIR_BYTES = 16, RANGE_BYTES = 16 };

static bool has_z(shape_type type) { return type - shape_family(type) == SHAPE_WITH_Z; }

static bool has_parts(shape_type type) {
    return shape_family(type) == SHAPE_LINE || shape_family(type) == SHAPE_POLYGON;
}

bool shape_type_is_plain(shape_type type) {
    shape_type family = shape_family(type);
    return type - family <= SHAPE_WITH_M &&
           (has_parts(type) || family == SHAPE_POINT || family == SHAPE_MULTIPOINT);
}

/* Where the arrays of a shape start, and where it ends with and without M. */
typedef struct shape_layout {
    uint64_t starts, xy, z, m, end_without_m, end;
} shape_layout;

static shape_layout layout_of(shape_type type, uint64_t part_count, uint64_t vertex_count) {
    bool is_point = shape_family(type) == SHAPE_POINT;
    uint64_t range = is_point ? 0 : RANGE_BYTES;
    shape_layout at;
    at.starts = is_point ? NUMBER_BYTES : BOX_BYTES + NUMBER_BYTES * (has_parts(type) ? 3U : 2U);
    at.xy = at.starts + (has_parts(type) ? NUMBER_BYTES * part_count : 0);
    uint64_t xy_end = at.xy + PAIR_BYTES * vertex_count;
    at.z = xy_end + range;
    at.end_without_m = has_z(type) ? at.z + sizeof(double) * vertex_count : xy_end;
    at.m = at.end_without_m + range;
    at.end = at.m + sizeof(double) * vertex_count;
    return at;
}

/* Some programs leave a shape's box at zero, so a box that is a single point is not believed. */
bool shape_is_outside(const uint8_t *shape, size_t size, shape_type type, stored_box box) {
    if (size < layout_of(type, 0, 1).xy + (shape_family(type) == SHAPE_POINT ? PAIR_BYTES : 0) ||
        load_u32(shape) != type) {
        return false;
    }
    const uint8_t *at = shape + NUMBER_BYTES;
    if (shape_family(type) == SHAPE_POINT) {
        return boxes_are_apart(box_of_point(load_double(at), load_double(at + 8)), box);
    }
    stored_box own = load_box(at);
    return own.low[0] <= own.high[0] && own.low[1] <= own.high[1] &&
           (own.low[0] < own.high[0] || own.low[1] < own.high[1]) && boxes_are_apart(own, box);
}

static bool read_parts(const uint8_t *starts, size_t part_count, size_t vertex_count,
                       stored_vertices from, ring_nesting *rings, batch *lines) {
    size_t begin = part_count ? load_u32(starts) : vertex_count;
    if (begin != 0) {
        return false;
    }
    bool is_area = lines->features[lines->feature_count - 1].is_area;
    rings->count = 0;
    for (size_t i = 1; i <= part_count; i++) {
        size_t end = i < part_count ? load_u32(starts + NUMBER_BYTES * i) : vertex_count;
        if (end < begin || end > vertex_count) {
            return false;
        }
        if (is_area && part_count > 1) {
            rings_add(rings, from.xy, begin, end);
        } else {
            add_stored_part(lines, from, begin, end, is_area ? PART_SHELL : PART_LINE);
        }
        begin = end;
    }
    if (rings->count > 0) {
        rings_to_polygons(rings, from, lines);
    }
    return true;
}

bool shape_read(const uint8_t *shape, size_t size, shape_type type, ring_nesting *scratch,
                batch *lines) {
    if (size < layout_of(type, 0, 0).starts || load_u32(shape) != type) {
        return size >= NUMBER_BYTES && load_u32(shape) == SHAPE_NULL;
    }
    shape_type family = shape_family(type);
    size_t part_count = has_parts(type) ? load_u32(shape + NUMBER_BYTES + BOX_BYTES) : 0;
    size_t vertex_count =
        family == SHAPE_POINT ? 1 : load_u32(shape + layout_of(type, 0, 0).starts - NUMBER_BYTES);
    shape_layout at = layout_of(type, part_count, vertex_count);
    if (size < at.end_without_m) {
        return false;
    }
    feature *item = &lines->features[lines->feature_count - 1];
    item->has_z = has_z(type);
    item->has_m = type != family && size >= at.end;
    item->single_point = family == SHAPE_POINT;
    item->is_area = family == SHAPE_POLYGON;
    batch_widen(lines, feature_dimensions(item));
    stored_vertices from = {shape + at.xy, item->has_z ? shape + at.z : NULL,
                            item->has_m ? shape + at.m : NULL};
    if (has_parts(type)) {
        return read_parts(shape + at.starts, part_count, vertex_count, from, scratch, lines);
    }
    for (size_t i = 0; i < vertex_count; i++) {
        add_stored_part(lines, from, i, i + 1, PART_POINT);
    }
    return true;
}

/* A shell must run clockwise, and a hole the other way. */
static bool must_be_reversed(vertex_run run, size_t dimensions) {
    if (!part_is_ring(run.kind)) {
        return false;
    }
    const double *first = run.coordinates;
    double area = 0;
    for (size_t i = 2; i < run.count; i++) {
        const double *b = first + i * dimensions;
        const double *a = b - dimensions;
        area += (a[0] - first[0]) * (b[1] - first[1]) - (b[0] - first[0]) * (a[1] - first[1]);
    }
    return run.kind == PART_SHELL ? area > 0 : area < 0;
}

uint8_t *shape_store_range(uint8_t *at, stored_box depths, size_t axis) {
    bool has_values = depths.low[axis] <= depths.high[axis];
    return store_double(store_double(at, has_values ? depths.low[axis] : 0),
                        has_values ? depths.high[axis] : 0);
}

/* Returns the ranges of Z and M. */
static stored_box store_vertices(uint8_t *shape, shape_layout at, shape_type type, bool stores_m,
                                 const row *result) {
    const feature *item = result->feature;
    size_t dimensions = result->lines->dimensions;
    stored_box depths = EMPTY_BOX;
    for (size_t piece = 0, stored = 0; piece < result->count; piece++) {
        vertex_run run = row_piece(result, piece);
        if (has_parts(type)) {
            store_unsigned(shape + at.starts + NUMBER_BYTES * piece, stored, NUMBER_BYTES);
        }
        bool is_reversed = must_be_reversed(run, dimensions);
        for (size_t i = 0; i < run.count; i++, stored++) {
            const double *v = run.coordinates + (is_reversed ? run.count - 1 - i : i) * dimensions;
            store_double(store_double(shape + at.xy + PAIR_BYTES * stored, v[0]), v[1]);
            if (!item->has_z && !stores_m) {
                continue;
            }
            double z = item->has_z ? v[2] : NAN;
            double m = item->has_m ? v[item->has_z ? 3 : 2] : NAN;
            box_include(&depths, box_of_point(z, m));
            if (item->has_z) {
                store_double(shape + at.z + sizeof z * stored, z);
            }
            if (stores_m) {
                store_double(shape + at.m + sizeof m * stored, isnan(m) ? -DBL_MAX : m);
            }
        }
    }
    return depths;
}

shape_extent shape_make(bytes *out, shape_type type, const row *result) {
    size_t vertex_count = 0;
    shape_extent extent = {.plane = measure_pieces(result, 0, result->count, &vertex_count)};
    shape_layout at = layout_of(type, result->count, vertex_count);
    bool stores_m = type > SHAPE_WITH_M || result->feature->has_m;
    size_t size = (size_t)(stores_m ? at.end : at.end_without_m);
    out->size = 0;
    uint8_t *shape = (uint8_t *)bytes_room(out, size);
    out->size = size;
    extent.depths = store_vertices(shape, at, type, stores_m, result);
    uint8_t *next = store_unsigned(shape, type, NUMBER_BYTES);
    if (shape_family(type) == SHAPE_POINT) {
        return extent;
    }
    next = store_box(next, extent.plane);
    next = has_parts(type) ? store_unsigned(next, result->count, NUMBER_BYTES) : next;
    store_unsigned(next, vertex_count, NUMBER_BYTES);
    if (has_z(type)) {
        shape_store_range(shape + at.z - RANGE_BYTES, extent.depths, 0);
    }
    if (stores_m) {
        shape_store_range(shape + at.m - RANGE_BYTES, extent.depths, 1);
    }
    return extent;
}
