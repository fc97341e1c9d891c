#include "geometry.h"

enum { END_BYTES = 4 };

typedef struct decoder {
    const fgb_header *header;
    batch *lines;
    /* Tables and vertices that may still be read. References can lead to one table many times, so
     * that without a limit a small feature could stand for an endless one. */
    size_t allowance;
} decoder;

/* A geometry that has vertices, and no geometries as its parts. */
static bool read_vertices(decoder *self, flat_table geometry, fgb_geometry_type type) {
    flat_vector xy = flat_items(geometry, GEOMETRY_XY, sizeof(double));
    flat_vector z = flat_items(geometry, GEOMETRY_Z, sizeof(double));
    flat_vector m = flat_items(geometry, GEOMETRY_M, sizeof(double));
    const fgb_header *header = self->header;
    size_t count = xy.count / 2;
    if (xy.count % 2 || count > self->allowance || (header->has_z && z.count < count) ||
        (header->has_m && m.count < count) || (type == FGB_POINT && count > 1)) {
        return false;
    }
    self->allowance -= count;
    if (count == 0) {
        return flat_items(geometry, GEOMETRY_PARTS, REFERENCE_BYTES).count == 0;
    }
    stored_vertices from = {xy.items, header->has_z ? z.items : NULL,
                            header->has_m ? m.items : NULL};
    if (type == FGB_POINT || type == FGB_MULTI_POINT) {
        for (size_t i = 0; i < count; i++) {
            add_stored_part(self->lines, from, i, i + 1, PART_POINT);
        }
        return true;
    }
    flat_vector ends = flat_items(geometry, GEOMETRY_ENDS, END_BYTES);
    size_t run_count = ends.count > 1 && type != FGB_LINE ? ends.count : 1;
    size_t begin = 0;
    for (size_t i = 0; i < run_count; i++) {
        size_t end = run_count > 1 ? load_u32(ends.items + END_BYTES * i) : count;
        if (end < begin || end > count) {
            return false;
        }
        part_kind kind = type != FGB_POLYGON ? PART_LINE : begin == 0 ? PART_SHELL : PART_HOLE;
        add_stored_part(self->lines, from, begin, end, kind);
        begin = end;
    }
    return begin == count;
}

static fgb_geometry_type own_type(flat_table geometry) {
    return (fgb_geometry_type)flat_number(geometry, GEOMETRY_TYPE, 1, FGB_ANY_TYPE);
}

static fgb_geometry_status read_member(decoder *self, flat_table geometry, fgb_geometry_type type,
                                       int depth) {
    if (type == FGB_ANY_TYPE || type > FGB_LAST_TYPE || self->allowance-- == 0) {
        return FGB_GEOMETRY_DAMAGED;
    }
    if (type > FGB_COLLECTION) {
        return FGB_GEOMETRY_NEEDS_GDAL;
    }
    if (type < FGB_MULTI_POLYGON) {
        return read_vertices(self, geometry, type) ? FGB_GEOMETRY_READ : FGB_GEOMETRY_DAMAGED;
    }
    if (flat_items(geometry, GEOMETRY_XY, sizeof(double)).count > 0) {
        return FGB_GEOMETRY_DAMAGED;
    }
    flat_vector parts = flat_items(geometry, GEOMETRY_PARTS, REFERENCE_BYTES);
    fgb_geometry_status status = depth > MAX_NESTING ? FGB_GEOMETRY_TOO_DEEP : FGB_GEOMETRY_READ;
    for (size_t i = 0; status == FGB_GEOMETRY_READ && i < parts.count; i++) {
        flat_table part = flat_table_in(geometry.buffer, parts, i);
        status = read_member(self, part, type == FGB_COLLECTION ? own_type(part) : FGB_POLYGON,
                             depth + 1);
    }
    return status;
}

fgb_geometry_status fgb_read_geometry(flat_table geometry, const fgb_header *header, batch *lines) {
    if (!geometry.start) {
        return FGB_GEOMETRY_READ;
    }
    fgb_geometry_type type = header->type == FGB_ANY_TYPE ? own_type(geometry) : header->type;
    feature *item = &lines->features[lines->feature_count - 1];
    item->has_z = header->has_z;
    item->has_m = header->has_m;
    item->single_point = type == FGB_POINT;
    item->is_area = type == FGB_POLYGON || type == FGB_MULTI_POLYGON;
    item->is_collection = type == FGB_COLLECTION;
    batch_widen(lines, feature_dimensions(item));
    decoder self = {header, lines, geometry.buffer->size};
    return read_member(&self, geometry, type, 0);
}

/* Adds a vector with `width` coordinates of each vertex of the pieces, from this axis on. */
static inline void add_coordinates(bytes *out, size_t reference, const row *result, size_t begin,
                                   size_t end, size_t vertex_count, size_t axis, size_t width) {
    size_t place = flat_add_vector(out, reference, vertex_count * width, sizeof(double));
    uint8_t *at = flat_place(out, place);
    size_t dimensions = result->lines->dimensions;
    for (size_t piece = begin; piece < end; piece++) {
        vertex_run run = row_piece(result, piece);
        for (size_t i = 0; i < run.count; i++) {
            for (size_t j = 0; j < width; j++) {
                at = store_double(at, run.coordinates[i * dimensions + axis + j]);
            }
        }
    }
}

/* One table with the vertices of the pieces [begin, end). */
static stored_box add_vertices(bytes *out, size_t reference, const row *result, size_t begin,
                               size_t end, fgb_geometry_type type) {
    const feature *item = result->feature;
    /* GDAL wants them even for a MultiLineString of one line. */
    bool has_ends = type == FGB_MULTI_LINE || (type == FGB_POLYGON && end - begin > 1);
    const uint8_t widths[GEOMETRY_SLOTS] = {[GEOMETRY_ENDS] = has_ends ? REFERENCE_BYTES : 0,
                                            [GEOMETRY_XY] = REFERENCE_BYTES,
                                            [GEOMETRY_Z] = item->has_z ? REFERENCE_BYTES : 0,
                                            [GEOMETRY_M] = item->has_m ? REFERENCE_BYTES : 0,
                                            [GEOMETRY_TYPE] = 1};
    size_t places[GEOMETRY_SLOTS];
    flat_add_table(out, reference, widths, GEOMETRY_SLOTS, places);
    *flat_place(out, places[GEOMETRY_TYPE]) = (uint8_t)type;
    if (has_ends) {
        size_t place = flat_add_vector(out, places[GEOMETRY_ENDS], end - begin, END_BYTES);
        uint8_t *at = flat_place(out, place);
        for (size_t piece = begin, total = 0; piece < end; piece++) {
            total += row_piece(result, piece).count;
            at = store_unsigned(at, total, END_BYTES);
        }
    }
    size_t count = 0;
    stored_box box = measure_pieces(result, begin, end, &count);
    add_coordinates(out, places[GEOMETRY_XY], result, begin, end, count, 0, 2);
    if (item->has_z) {
        add_coordinates(out, places[GEOMETRY_Z], result, begin, end, count, 2, 1);
    }
    if (item->has_m) {
        add_coordinates(out, places[GEOMETRY_M], result, begin, end, count, item->has_z ? 3 : 2, 1);
    }
    return box;
}

stored_box fgb_add_geometry(bytes *out, size_t reference, const row *result) {
    static const fgb_geometry_type TYPES[] = {[ROW_LINES] = FGB_MULTI_LINE,
                                              [ROW_POINT] = FGB_POINT,
                                              [ROW_POINTS] = FGB_MULTI_POINT,
                                              [ROW_AREAS] = FGB_MULTI_POLYGON,
                                              [ROW_MIXED] = FGB_COLLECTION};
    fgb_geometry_type type = TYPES[result->shape];
    if (type < FGB_MULTI_POLYGON) {
        return add_vertices(out, reference, result, 0, result->count, type);
    }
    size_t member_count = 0;
    for (size_t i = 0; i < result->count; i = row_member_end(result, i)) {
        member_count++;
    }
    const uint8_t widths[GEOMETRY_SLOTS] = {
        [GEOMETRY_TYPE] = 1, [GEOMETRY_PARTS] = REFERENCE_BYTES};
    size_t places[GEOMETRY_SLOTS];
    flat_add_table(out, reference, widths, GEOMETRY_SLOTS, places);
    *flat_place(out, places[GEOMETRY_TYPE]) = (uint8_t)type;
    size_t next = flat_add_vector(out, places[GEOMETRY_PARTS], member_count, REFERENCE_BYTES);
    stored_box box = EMPTY_BOX;
    for (size_t begin = 0, end = 0; begin < result->count; begin = end, next += REFERENCE_BYTES) {
        end = row_member_end(result, begin);
        part_kind kind = row_piece(result, begin).kind;
        type = kind == PART_POINT ? FGB_POINT : kind == PART_LINE ? FGB_LINE : FGB_POLYGON;
        box_include(&box, add_vertices(out, next, result, begin, end, type));
    }
    return box;
}

fgb_geometry_type fgb_clipped_type(fgb_geometry_type type, bool outlines) {
    switch (type) {
    case FGB_LINE:
        return FGB_MULTI_LINE;
    case FGB_POLYGON:
    case FGB_MULTI_POLYGON:
        return outlines ? FGB_MULTI_LINE : FGB_MULTI_POLYGON;
    case FGB_COLLECTION:
        return FGB_ANY_TYPE;
    default:
        return type;
    }
}
