#include "reader.h"

#include <math.h>

static const char cut_short[] = "it ends too early";

static bool fail(sc_wkb_reader *reader, size_t position, const char *fault) {
    reader->position = position;
    reader->fault = fault;
    return false;
}

static size_t bytes_left(const sc_wkb_reader *reader) { return reader->size - reader->position; }

static bool read_word(sc_wkb_reader *reader, bool big_endian, uint32_t *word) {
    if (bytes_left(reader) < sizeof *word) {
        return fail(reader, reader->size, cut_short);
    }
    memcpy(word, reader->bytes + reader->position, sizeof *word);
    *word = sc_wkb_reorder(*word, big_endian);
    reader->position += sizeof *word;
    return true;
}

static bool read_header(sc_wkb_reader *reader, sc_wkb_form *form, uint32_t *type) {
    const size_t start = reader->position;
    if (bytes_left(reader) == 0) {
        return fail(reader, start, cut_short);
    }
    const uint8_t order = reader->bytes[reader->position++];
    if (order > 1) {
        return fail(reader, start,
                    order == '0' ? "this looks like hexadecimal text; decode it to bytes first"
                                 : "the byte order mark is neither 0 nor 1");
    }
    uint32_t word;
    if (!read_word(reader, order == 0, &word)) {
        return false;
    }
    const uint32_t code = word & ~(SC_WKB_EXTENDED_Z | SC_WKB_EXTENDED_M | SC_WKB_EXTENDED_SRID);
    if (code >= 2 * SC_WKB_ISO_M) {
        return fail(reader, start + 1, "the geometry type is unknown");
    }
    *type = code % SC_WKB_ISO_Z;
    *form = (sc_wkb_form){
        .big_endian = order == 0,
        .extended = code != word,
        .has_z = (word & SC_WKB_EXTENDED_Z) != 0 || code % SC_WKB_ISO_M >= SC_WKB_ISO_Z,
        .has_m = (word & SC_WKB_EXTENDED_M) != 0 || code >= SC_WKB_ISO_M,
        .has_srid = (word & SC_WKB_EXTENDED_SRID) != 0,
    };
    return !form->has_srid || read_word(reader, form->big_endian, &form->srid);
}

/* "GP", a version, flags, a reference system and an envelope whose kind is in the flags. */
static void skip_geopackage_header(sc_wkb_reader *reader) {
    static const uint8_t header_sizes[] = {8, 40, 56, 56, 72};
    if (reader->size < 4 || memcmp(reader->bytes, "GP", 2) != 0) {
        return;
    }
    const size_t envelope = (reader->bytes[3] >> 1) & 7;
    if (envelope >= sizeof header_sizes) {
        fail(reader, 3, "the GeoPackage envelope is of an unknown kind");
    } else if (header_sizes[envelope] > reader->size) {
        fail(reader, reader->size, cut_short);
    } else {
        reader->position = header_sizes[envelope];
    }
}

sc_wkb_reader sc_wkb_open(const uint8_t *bytes, size_t size) {
    sc_wkb_reader reader = {.bytes = bytes, .size = size, .members_left = 1};
    skip_geopackage_header(&reader);
    const size_t start = reader.position;
    if (reader.fault == NULL && read_header(&reader, &reader.form, &reader.type)) {
        reader.position = start;
    }
    return reader;
}

static const char *refusal(uint32_t type) {
    enum { LAST_CURVE_OR_SURFACE = 17 };
    return type > SC_WKB_COLLECTION && type <= LAST_CURVE_OR_SURFACE
               ? "curves and surfaces are not clipped; make them into lines or polygons first"
               : "the geometry type is unknown";
}

static bool has_own_dimensions(sc_wkb_reader *reader, const sc_wkb_form *form, size_t start) {
    return (form->has_z == reader->form.has_z && form->has_m == reader->form.has_m) ||
           fail(reader, start, "a member has other dimensions than its collection");
}

/* A Point has no count: an empty one is written with NaN. */
static bool read_point(sc_wkb_reader *reader, const sc_wkb_form *form, size_t start,
                       sc_wkb_path *path) {
    const size_t size = sc_wkb_dimensions(form) * sizeof(double);
    if (bytes_left(reader) < size) {
        return fail(reader, reader->size, cut_short);
    }
    double xy[2];
    sc_wkb_copy_doubles(xy, reader->bytes + reader->position, 2, form->big_endian);
    const bool is_empty = isnan(xy[0]) && isnan(xy[1]);
    *path = (sc_wkb_path){
        SC_WKB_POINTS, reader->bytes + reader->position, !is_empty, form->big_endian, true, false};
    reader->position += size;
    return is_empty || has_own_dimensions(reader, form, start);
}

static bool enter_collection(sc_wkb_reader *reader, uint32_t type, size_t count) {
    if ((uint64_t)reader->members_left + count > bytes_left(reader) / SC_WKB_HEADER_SIZE) {
        return fail(reader, reader->position - sizeof(uint32_t),
                    "the member count exceeds the bytes that remain");
    }
    reader->members_left += count;
    reader->parts_left = type == SC_WKB_COLLECTION ? 0 : count;
    reader->part_type = type - SC_WKB_MULTI;
    return true;
}

static bool enter_polygon(sc_wkb_reader *reader, const sc_wkb_form *form, size_t count) {
    if (count > bytes_left(reader) / sizeof(uint32_t)) {
        return fail(reader, reader->position - sizeof(uint32_t),
                    "the ring count exceeds the bytes that remain");
    }
    reader->rings_left = count;
    reader->rings_big_endian = form->big_endian;
    reader->in_part = false;
    return true;
}

static bool take_vertices(sc_wkb_reader *reader, size_t count, sc_wkb_path *path) {
    const uint64_t size = (uint64_t)count * sc_wkb_dimensions(&reader->form) * sizeof(double);
    if (size > bytes_left(reader)) {
        return fail(reader, reader->position - sizeof(uint32_t),
                    "the vertex count exceeds the bytes that remain");
    }
    path->vertices = reader->bytes + reader->position;
    path->vertex_count = count;
    reader->position += (size_t)size;
    return true;
}

static bool read_ring(sc_wkb_reader *reader, sc_wkb_path *path) {
    uint32_t count;
    reader->rings_left--;
    *path = (sc_wkb_path){SC_WKB_AREAS,    NULL, 0, reader->rings_big_endian, !reader->in_area,
                          !reader->in_part};
    if (!read_word(reader, reader->rings_big_endian, &count)) {
        return false;
    }
    reader->in_area |= count > 0;
    reader->in_part |= count > 0;
    return take_vertices(reader, count, path);
}

static bool fits_its_collection(sc_wkb_reader *reader, uint32_t type, size_t start) {
    static const char *const faults[] = {
        [SC_WKB_POINT] = "a member of a MultiPoint is not a Point",
        [SC_WKB_LINESTRING] = "a member of a MultiLineString is not a LineString",
        [SC_WKB_POLYGON] = "a member of a MultiPolygon is not a Polygon",
    };
    if (reader->parts_left == 0) {
        reader->in_area = false;
        return true;
    }
    reader->parts_left--;
    return type == reader->part_type || fail(reader, start, faults[reader->part_type]);
}

/* Reads one geometry, without its members or rings. Fills in `path` for a point or a line. */
static bool read_member(sc_wkb_reader *reader, sc_wkb_path *path) {
    const size_t start = reader->position;
    sc_wkb_form form;
    uint32_t type;
    uint32_t count;
    reader->members_left--;
    if (!read_header(reader, &form, &type) || !fits_its_collection(reader, type, start)) {
        return false;
    }
    if (type == 0 || type > SC_WKB_COLLECTION) {
        return fail(reader, start, refusal(type));
    }
    if (type == SC_WKB_POINT) {
        return read_point(reader, &form, start, path);
    }
    if (!read_word(reader, form.big_endian, &count)) {
        return false;
    }
    if (count == 0) {
        return true;
    }
    if (type > SC_WKB_POLYGON) {
        return enter_collection(reader, type, count);
    }
    if (!has_own_dimensions(reader, &form, start)) {
        return false;
    }
    if (type == SC_WKB_POLYGON) {
        return enter_polygon(reader, &form, count);
    }
    *path = (sc_wkb_path){SC_WKB_LINES, NULL, 0, form.big_endian, true, false};
    return take_vertices(reader, count, path);
}

bool sc_wkb_next_path(sc_wkb_reader *reader, sc_wkb_path *path) {
    path->vertex_count = 0;
    while (reader->fault == NULL && (reader->members_left > 0 || reader->rings_left > 0)) {
        const bool read =
            reader->rings_left > 0 ? read_ring(reader, path) : read_member(reader, path);
        if (read && path->vertex_count > 0) {
            return true;
        }
    }
    if (reader->fault == NULL && bytes_left(reader) > 0) {
        reader->fault = "bytes follow the end of the geometry";
    }
    return false;
}
