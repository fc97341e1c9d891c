/* Reads one geometry of well-known binary as a flat sequence of paths: points, lines and rings.
 * There is no recursion, so collections may nest to any depth. Every function here that returns a
 * bool returns false after it has stored an error in the reader. */
#include "reader.h"

#include <math.h>

static bool fail(sc_wkb_reader *reader, size_t position, sc_wkb_error error, const char *fault) {
    reader->position = position;
    reader->error = (uint8_t)error;
    reader->fault = fault;
    return false;
}

static bool fail_at_end(sc_wkb_reader *reader) {
    return fail(reader, reader->size, SC_WKB_TRUNCATED, "it ends too early");
}

/* Blames the count that was read last. */
static bool fail_at_count(sc_wkb_reader *reader, const char *fault) {
    return fail(reader, reader->position - sizeof(uint32_t), SC_WKB_TRUNCATED, fault);
}

static size_t bytes_left(const sc_wkb_reader *reader) { return reader->size - reader->position; }

static bool read_word(sc_wkb_reader *reader, bool big_endian, uint32_t *word) {
    if (bytes_left(reader) < sizeof *word) {
        return fail_at_end(reader);
    }
    memcpy(word, reader->bytes + reader->position, sizeof *word);
    *word = sc_wkb_reorder(*word, big_endian);
    reader->position += sizeof *word;
    return true;
}

/* Inlined, so that the form stays in registers where a caller needs only part of it. */
__attribute__((always_inline)) static inline bool read_header(sc_wkb_reader *reader,
                                                              sc_wkb_form *form, uint32_t *type) {
    const size_t start = reader->position;
    if (bytes_left(reader) == 0) {
        return fail_at_end(reader);
    }
    const uint8_t order = reader->bytes[reader->position++];
    if (order > 1) {
        return fail(reader, start, SC_WKB_UNKNOWN_HEADER,
                    order == '0' ? "this looks like hexadecimal text; decode it to bytes first"
                                 : "the byte order mark is neither 0 nor 1");
    }
    uint32_t word;
    if (!read_word(reader, order == 0, &word)) {
        return false;
    }
    const uint32_t code = word & ~(SC_WKB_EXTENDED_Z | SC_WKB_EXTENDED_M | SC_WKB_EXTENDED_SRID);
    if (code >= 2 * SC_WKB_ISO_M) {
        return fail(reader, start + 1, SC_WKB_UNKNOWN_HEADER, "the geometry type is unknown");
    }
    const uint32_t thousands = code / SC_WKB_ISO_Z; /* 1 for Z, 2 for M, and 3 for both */
    *type = code - thousands * SC_WKB_ISO_Z;
    *form = (sc_wkb_form){
        .big_endian = order == 0,
        .extended = code != word,
        .has_z = (word & SC_WKB_EXTENDED_Z) != 0 || (thousands & 1) != 0,
        .has_m = (word & SC_WKB_EXTENDED_M) != 0 || (thousands & 2) != 0,
        .has_srid = (word & SC_WKB_EXTENDED_SRID) != 0,
    };
    if (form->has_srid) {
        if (!read_word(reader, form->big_endian, &form->srid)) {
            return false;
        }
        reader->last_srid = form->srid;
    }
    return true;
}

/* A GeoPackage puts a header before each geometry: "GP", a version byte, a byte of flags, an SRID
 * and a bounding box, which it calls the envelope. Bit 0 of the flags is set if the header is
 * little-endian, and bits 1 to 3 say which axes the envelope has. */
static void skip_geopackage_header(sc_wkb_reader *reader) {
    static const uint8_t header_sizes[] = {8, 40, 56, 56, 72};
    if (reader->size < 4 || memcmp(reader->bytes, "GP", 2) != 0) {
        return;
    }
    const size_t envelope = (reader->bytes[3] >> 1) & 7;
    if (envelope >= sizeof header_sizes) {
        fail(reader, 3, SC_WKB_UNKNOWN_HEADER, "the GeoPackage envelope is of an unknown kind");
    } else if (header_sizes[envelope] > reader->size) {
        fail_at_end(reader);
    } else {
        uint32_t srid;
        memcpy(&srid, reader->bytes + 4, sizeof srid);
        reader->last_srid = sc_wkb_reorder(srid, !(reader->bytes[3] & 1));
        reader->position = header_sizes[envelope];
    }
}

void sc_wkb_start(sc_wkb_reader *reader, const uint8_t *bytes, size_t size) {
    *reader = (sc_wkb_reader){.bytes = bytes, .size = size, .members_left = 1};
    skip_geopackage_header(reader);
    const size_t start = reader->position;
    if (reader->fault == NULL && read_header(reader, &reader->form, &reader->type)) {
        reader->position = start;
    }
}

static bool refuse_type(sc_wkb_reader *reader, uint32_t type, size_t start) {
    if (type > SC_WKB_COLLECTION && type <= SC_WKB_LAST_TYPE) {
        return fail(reader, start, SC_WKB_CURVE_OR_SURFACE,
                    "curves and surfaces are not clipped; make them into lines or polygons first");
    }
    return fail(reader, start, SC_WKB_UNKNOWN_HEADER, "the geometry type is unknown");
}

/* Only members that have vertices are checked, so an empty one may have any dimensions. */
static bool check_dimensions(sc_wkb_reader *reader, const sc_wkb_form *form, size_t start) {
    return (form->has_z == reader->form.has_z && form->has_m == reader->form.has_m) ||
           fail(reader, start, SC_WKB_MIXED_DIMENSIONS,
                "a member has other dimensions than its collection");
}

/* A Point has no vertex count, so an empty one is written with NaN for x and y. */
static bool read_point(sc_wkb_reader *reader, const sc_wkb_form *form, size_t start,
                       sc_wkb_path *path) {
    const size_t size = sc_wkb_dimensions(form) * sizeof(double);
    if (bytes_left(reader) < size) {
        return fail_at_end(reader);
    }
    double xy[2];
    sc_wkb_copy_doubles(xy, reader->bytes + reader->position, 2, form->big_endian);
    const bool is_empty = isnan(xy[0]) && isnan(xy[1]);
    *path = (sc_wkb_path){
        SC_WKB_POINTS, reader->bytes + reader->position, !is_empty, form->big_endian, true, false};
    reader->position += size;
    return is_empty || check_dimensions(reader, form, start);
}

/* No geometry is shorter than SC_WKB_HEADER_SIZE, which bounds how many can still follow. */
static bool enter_collection(sc_wkb_reader *reader, uint32_t type, uint32_t count) {
    if ((uint64_t)reader->members_left + count > bytes_left(reader) / SC_WKB_HEADER_SIZE) {
        return fail_at_count(reader, "the member count exceeds the bytes that remain");
    }
    reader->members_left += count;
    reader->parts_left = type == SC_WKB_COLLECTION ? 0 : count;
    reader->part_type = type - SC_WKB_MULTI;
    return true;
}

static bool enter_polygon(sc_wkb_reader *reader, const sc_wkb_form *form, uint32_t count) {
    if (count > bytes_left(reader) / sizeof(uint32_t)) {
        return fail_at_count(reader, "the ring count exceeds the bytes that remain");
    }
    reader->rings_left = count;
    reader->rings_big_endian = form->big_endian;
    reader->in_part = false;
    return true;
}

static bool take_vertices(sc_wkb_reader *reader, size_t count, sc_wkb_path *path) {
    const uint64_t size = (uint64_t)count * sc_wkb_dimensions(&reader->form) * sizeof(double);
    if (size > bytes_left(reader)) {
        return fail_at_count(reader, "the vertex count exceeds the bytes that remain");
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

/* The members of a Multi geometry must all have its simple type. A geometry that is not such a
 * member ends the current area. */
static bool check_member_type(sc_wkb_reader *reader, uint32_t type, size_t start) {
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
    return type == reader->part_type ||
           fail(reader, start, SC_WKB_WRONG_MEMBER, faults[reader->part_type]);
}

/* Reads the header of the next geometry. For a point or a line it also fills in `path`. The rings
 * of a polygon and the members of a collection are only counted here, and read by later steps. */
static bool read_member(sc_wkb_reader *reader, sc_wkb_path *path) {
    const size_t start = reader->position;
    sc_wkb_form form;
    uint32_t type;
    uint32_t count;
    reader->members_left--;
    if (!read_header(reader, &form, &type) || !check_member_type(reader, type, start)) {
        return false;
    }
    if (type == 0 || type > SC_WKB_COLLECTION) {
        return refuse_type(reader, type, start);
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
    if (!check_dimensions(reader, &form, start)) {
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
        fail(reader, reader->position, SC_WKB_TRAILING_BYTES,
             "bytes follow the end of the geometry");
    }
    return false;
}
