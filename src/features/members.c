#include "members.h"

#include <stdlib.h>

bool sc_wkb_grow(sc_wkb_buffer *buffer, size_t count, size_t item_size) {
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size) || size > SIZE_MAX / 2) {
        return false;
    }
    size += size / 2;
    void *data = realloc(buffer->data, size);
    if (data != NULL) {
        *buffer = (sc_wkb_buffer){data, size};
    }
    return data != NULL;
}

static void clear(sc_wkb_arrays *arrays) {
    arrays->vertex_count = 0;
    memset(arrays->count, 0, sizeof arrays->count);
}

void sc_wkb_members_clear(sc_wkb_members *members, sc_wkb_kind kind, size_t dimensions) {
    members->kind = kind;
    members->dimensions = dimensions;
    clear(&members->given);
    clear(&members->pieces);
}

/* Makes the last item of a level, which may be a new one, end at `end`. */
static bool extend(sc_wkb_arrays *arrays, size_t level, bool is_new, size_t end) {
    const size_t count = arrays->count[level] += is_new;
    if (!sc_wkb_reserve(&arrays->offsets[level], count + 1, sizeof(int64_t))) {
        return false;
    }
    int64_t *offsets = arrays->offsets[level].data;
    offsets[0] = 0;
    offsets[count] = (int64_t)end;
    return true;
}

bool sc_wkb_members_add(sc_wkb_members *members, const sc_wkb_path *path) {
    sc_wkb_arrays *given = &members->given;
    const size_t dimensions = members->dimensions, start = given->vertex_count;
    given->vertex_count += path->vertex_count + (path->kind == SC_WKB_POINTS);
    if (!sc_wkb_reserve(&given->coordinates, given->vertex_count, dimensions * sizeof(double))) {
        return false;
    }
    double *first = (double *)given->coordinates.data + start * dimensions;
    sc_wkb_copy_doubles(first, path->vertices, path->vertex_count * dimensions, path->big_endian);
    if (path->kind == SC_WKB_POINTS) {
        memcpy(first + dimensions, first, dimensions * sizeof(double));
    }
    return extend(given, SC_WKB_PATHS, true, given->vertex_count) &&
           (path->kind != SC_WKB_AREAS ||
            (extend(given, SC_WKB_PARTS, path->starts_part, given->count[SC_WKB_PATHS]) &&
             extend(given, SC_WKB_WHOLE_AREAS, path->starts_member, given->count[SC_WKB_PARTS])));
}

/* Makes room for the counts that the pieces have. */
static bool reserve_pieces(sc_wkb_members *members) {
    sc_wkb_arrays *pieces = &members->pieces;
    const size_t count = sc_wkb_count(pieces, members->kind);
    bool reserved = sc_wkb_reserve(&pieces->coordinates, pieces->vertex_count,
                                   members->dimensions * sizeof(double)) &&
                    sc_wkb_reserve(&members->source, count, sizeof(size_t)) &&
                    sc_wkb_reserve(&members->flags, count, sizeof(uint8_t)) &&
                    sc_wkb_reserve(&members->cell, count, sizeof(uint64_t));
    for (size_t level = 0; level < SC_WKB_LEVELS; level++) {
        reserved = reserved && sc_wkb_reserve(&pieces->offsets[level], pieces->count[level] + 1,
                                              sizeof(int64_t));
    }
    return reserved;
}

static simdclip_status clip_paths(sc_wkb_members *members, const simdclip_window *window,
                                  const simdclip_options *options, simdclip_result *result) {
    const sc_wkb_arrays *given = &members->given;
    sc_wkb_arrays *pieces = &members->pieces;
    const simdclip_polylines_f64 input = {given->coordinates.data, given->vertex_count,
                                          members->dimensions, given->offsets[SC_WKB_PATHS].data,
                                          given->count[SC_WKB_PATHS]};
    const simdclip_polyline_output_f64 output = {
        .coordinates = pieces->coordinates.data,
        .vertex_capacity = pieces->vertex_count,
        .offsets = pieces->offsets[SC_WKB_PATHS].data,
        .capacity = pieces->count[SC_WKB_PATHS],
        .source = members->source.data,
        .flags = members->flags.data,
        .cell = members->cell.data,
    };
    const simdclip_status status =
        simdclip_clip_polylines_f64(window, &input, &output, options, result);
    pieces->count[SC_WKB_PATHS] = result->count;
    return status;
}

static simdclip_status clip_areas(sc_wkb_members *members, const simdclip_window *window,
                                  const simdclip_options *options, simdclip_result *result) {
    const sc_wkb_arrays *given = &members->given;
    sc_wkb_arrays *pieces = &members->pieces;
    const simdclip_areas_f64 input = {given->coordinates.data,
                                      given->vertex_count,
                                      members->dimensions,
                                      given->offsets[SC_WKB_PATHS].data,
                                      given->count[SC_WKB_PATHS],
                                      given->offsets[SC_WKB_PARTS].data,
                                      given->count[SC_WKB_PARTS],
                                      given->offsets[SC_WKB_WHOLE_AREAS].data,
                                      given->count[SC_WKB_WHOLE_AREAS]};
    const simdclip_area_output_f64 output = {pieces->coordinates.data,
                                             pieces->vertex_count,
                                             pieces->offsets[SC_WKB_PATHS].data,
                                             pieces->count[SC_WKB_PATHS],
                                             pieces->offsets[SC_WKB_PARTS].data,
                                             pieces->count[SC_WKB_PARTS],
                                             pieces->offsets[SC_WKB_WHOLE_AREAS].data,
                                             pieces->count[SC_WKB_WHOLE_AREAS],
                                             members->source.data,
                                             members->flags.data,
                                             members->cell.data};
    const simdclip_status status =
        simdclip_clip_areas_f64(window, &input, &output, options, result);
    pieces->count[SC_WKB_PATHS] = result->ring_count;
    pieces->count[SC_WKB_PARTS] = result->part_count;
    pieces->count[SC_WKB_WHOLE_AREAS] = result->count;
    return status;
}

simdclip_status sc_wkb_members_clip(sc_wkb_members *members, const simdclip_window *window,
                                    const simdclip_options *options, simdclip_result *result) {
    /* Room for a cut on every other segment of a line, and on fewer of a ring; denser input costs a
     * second call. */
    const bool are_areas = members->kind == SC_WKB_AREAS;
    const sc_wkb_arrays *given = &members->given;
    members->pieces.vertex_count = 2 * given->vertex_count;
    for (size_t level = 0; level < (are_areas ? SC_WKB_LEVELS : 1); level++) {
        members->pieces.count[level] =
            given->count[level] + given->vertex_count / (are_areas ? 8 : 2);
    }
    simdclip_status status;
    do {
        if (!reserve_pieces(members)) {
            return SIMDCLIP_OUT_OF_MEMORY;
        }
        status = (are_areas ? clip_areas : clip_paths)(members, window, options, result);
        members->pieces.vertex_count = result->vertex_count;
    } while (status == SIMDCLIP_OUTPUT_TOO_SMALL);
    return status;
}

static void free_arrays(sc_wkb_arrays *arrays) {
    free(arrays->coordinates.data);
    for (size_t level = 0; level < SC_WKB_LEVELS; level++) {
        free(arrays->offsets[level].data);
    }
}

void sc_wkb_members_free(sc_wkb_members *members) {
    free_arrays(&members->given);
    free_arrays(&members->pieces);
    free(members->source.data);
    free(members->flags.data);
    free(members->cell.data);
}
