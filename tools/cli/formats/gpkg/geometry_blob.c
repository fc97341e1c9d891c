#include "geometry_blob.h"

#include "../../../../src/features/reader.h"

#include <math.h>

enum { HEADER_BYTES = 8, LITTLE_ENDIAN_FLAG = 1, XY_ENVELOPE_FLAG = 2, ENVELOPE_MASK = 14 };

bool blob_misses(const char *blob, size_t size, const envelope *box) {
    envelope stored;
    if (size < HEADER_BYTES + sizeof stored || memcmp(blob, "GP", 2) != 0 ||
        !(blob[3] & ENVELOPE_MASK)) {
        return false;
    }
    sc_wkb_copy_doubles(&stored, blob + HEADER_BYTES, 4, !(blob[3] & LITTLE_ENDIAN_FLAG));
    return stored.min_x > box->max_x || stored.max_x < box->min_x || stored.min_y > box->max_y ||
           stored.max_y < box->min_y;
}

static void read_path(const sc_wkb_path *path, const sc_wkb_form *form, batch *lines) {
    size_t own = sc_wkb_dimensions(form);
    double *vertex = batch_add_vertices(lines, path->vertex_count);
    if (own == lines->dimensions && !form->has_m) {
        sc_wkb_copy_doubles(vertex, path->vertices, path->vertex_count * own, path->big_endian);
        return;
    }
    for (size_t i = 0; i < path->vertex_count; i++, vertex += lines->dimensions) {
        sc_wkb_copy_doubles(vertex, path->vertices + i * own * sizeof(double), own,
                            path->big_endian);
        /* Layers that were once Shapefiles keep that format's mark for a missing measure. */
        if (form->has_m && vertex[own - 1] < -1e38) {
            vertex[own - 1] = NAN;
        }
    }
}

const char *blob_read(const char *blob, size_t size, batch *lines, size_t *position) {
    static const part_kind KINDS[] = {
        [SC_WKB_POINTS] = PART_POINT, [SC_WKB_LINES] = PART_LINE, [SC_WKB_AREAS] = PART_HOLE};
    sc_wkb_reader wkb;
    sc_wkb_start(&wkb, (const uint8_t *)blob, size);
    feature *item = &lines->features[lines->feature_count - 1];
    item->has_z = wkb.form.has_z;
    item->has_m = wkb.form.has_m;
    item->is_collection = wkb.type == SC_WKB_COLLECTION;
    item->single_point = wkb.type == SC_WKB_POINT;
    item->is_area = wkb.type == SC_WKB_POLYGON || wkb.type == SC_WKB_POLYGON + SC_WKB_MULTI;
    batch_widen(lines, feature_dimensions(item));
    for (sc_wkb_path path; sc_wkb_next_path(&wkb, &path);) {
        read_path(&path, &wkb.form, lines);
        bool is_shell = path.kind == SC_WKB_AREAS && path.starts_part;
        batch_end_part(lines, is_shell ? PART_SHELL : KINDS[path.kind]);
    }
    *position = wkb.position;
    return wkb.fault;
}

static char *put_word(char *to, size_t word) {
    uint32_t stored = sc_wkb_reorder((uint32_t)word, false);
    memcpy(to, &stored, sizeof stored);
    return to + sizeof stored;
}

static char *put_type(char *to, size_t type, const feature *item) {
    *to = 1; /* little-endian */
    return put_word(to + 1,
                    type + (item->has_z ? SC_WKB_ISO_Z : 0) + (item->has_m ? SC_WKB_ISO_M : 0));
}

static char *put_vertices(char *to, vertex_run run, const row *result, envelope *box) {
    size_t own = feature_dimensions(result->feature);
    size_t stride = result->lines->dimensions;
    envelope grown = *box;
    for (const double *v = run.coordinates; v < run.coordinates + run.count * stride; v += stride) {
        grown.min_x = v[0] < grown.min_x ? v[0] : grown.min_x;
        grown.max_x = v[0] > grown.max_x ? v[0] : grown.max_x;
        grown.min_y = v[1] < grown.min_y ? v[1] : grown.min_y;
        grown.max_y = v[1] > grown.max_y ? v[1] : grown.max_y;
    }
    *box = grown;
    /* Vertices with no padding between them are copied at once. */
    size_t step = own == stride ? run.count : 1;
    for (size_t i = 0; i < run.count; i += step, to += step * own * sizeof(double)) {
        sc_wkb_copy_doubles(to, run.coordinates + i * stride, step * own, false);
    }
    return to;
}

/* Writes pieces [begin, end), which are one point, line or polygon. */
static char *put_member(char *to, const row *result, size_t begin, size_t end, envelope *box) {
    part_kind kind = row_piece(result, begin).kind;
    size_t type = kind == PART_POINT  ? SC_WKB_POINT
                  : kind == PART_LINE ? SC_WKB_LINESTRING
                                      : SC_WKB_POLYGON;
    to = put_type(to, type, result->feature);
    to = type == SC_WKB_POLYGON ? put_word(to, end - begin) : to;
    for (size_t i = begin; i < end; i++) {
        vertex_run run = row_piece(result, i);
        to = put_vertices(type == SC_WKB_POINT ? to : put_word(to, run.count), run, result, box);
    }
    return to;
}

envelope blob_write(bytes *blob, const row *result, int32_t srs_id) {
    static const size_t TYPES[] = {[ROW_LINES] = SC_WKB_LINESTRING + SC_WKB_MULTI,
                                   [ROW_POINTS] = SC_WKB_POINT + SC_WKB_MULTI,
                                   [ROW_AREAS] = SC_WKB_POLYGON + SC_WKB_MULTI,
                                   [ROW_MIXED] = SC_WKB_COLLECTION};
    envelope box = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    size_t room = HEADER_BYTES + sizeof box + SC_WKB_HEADER_SIZE;
    size_t members = 0;
    for (size_t i = 0; i < result->count; i++) {
        vertex_run run = row_piece(result, i);
        room += SC_WKB_HEADER_SIZE + sizeof(uint32_t) +
                run.count * result->lines->dimensions * sizeof(double);
        members += run.kind != PART_HOLE;
    }
    blob->size = 0;
    char *start = bytes_room(blob, room);
    /* A point is its own envelope. */
    bool is_point = result->shape == ROW_POINT;
    const char head[] = {'G', 'P', 0,
                         (char)(LITTLE_ENDIAN_FLAG | (is_point ? 0 : XY_ENVELOPE_FLAG))};
    memcpy(start, head, sizeof head);
    char *to = put_word(start + sizeof head, (uint32_t)srs_id);
    if (!is_point) {
        to = put_word(put_type(to + sizeof box, TYPES[result->shape], result->feature), members);
    }
    for (size_t begin = 0, end = 0; begin < result->count; begin = end) {
        end = row_member_end(result, begin);
        to = put_member(to, result, begin, end, &box);
    }
    if (!is_point) {
        sc_wkb_copy_doubles(start + HEADER_BYTES, &box, 4, false);
    }
    blob->size = (size_t)(to - start);
    return box;
}
