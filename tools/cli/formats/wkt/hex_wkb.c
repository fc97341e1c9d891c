#include "hex_wkb.h"

#include "../../../../src/features/reader.h"

#include <math.h>
#include <stdlib.h>

static int digit_value(char c) {
    int lower = c | 0x20;
    return c >= '0' && c <= '9' ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/* Passes PostgreSQL's \x, and the 0x of others. */
static span skip_prefix(span text) {
    static const char *const prefixes[] = {"\\x", "\\\\x", "0x"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        if (span_length(text) > length && memcmp(text.begin, prefixes[i], length) == 0) {
            text.begin += length;
            break;
        }
    }
    return text;
}

/* Decodes as many pairs of digits as there are and as fit, and starts to read those bytes. */
static sc_wkb_reader decode(span digits, uint8_t *decoded, size_t capacity) {
    size_t size = 0;
    for (const char *at = digits.begin; size < capacity && digits.end - at >= 2; at += 2) {
        int high = digit_value(at[0]);
        int low = digit_value(at[1]);
        if (high < 0 || low < 0) {
            break;
        }
        decoded[size++] = (uint8_t)(high * 16 + low);
    }
    /* The command takes a GeoPackage envelope of an undefined kind, 5 to 7, to be absent. */
    if (size > 3 && memcmp(decoded, "GP", 2) == 0 && (decoded[3] >> 1 & 7) > 4) {
        decoded[3] &= 1;
    }
    sc_wkb_reader reader;
    sc_wkb_start(&reader, decoded, size);
    return reader;
}

bool hex_wkb_is_likely(span text) {
    /* The most that is looked at is a header with an SRID, and a point. A GeoPackage's header may
     * stand before that, and its first digit is a 4. */
    enum { POINT_BYTES = 25, GEOPACKAGE_BYTES = 72 };
    uint8_t start[GEOPACKAGE_BYTES + POINT_BYTES];
    span digits = skip_prefix(span_trim(text));
    bool is_geopackage = span_length(digits) > 0 && *digits.begin == '4';
    sc_wkb_reader wkb = decode(digits, start, is_geopackage ? sizeof start : POINT_BYTES);
    if (wkb.fault || wkb.type == 0 || wkb.type > SC_WKB_LAST_TYPE) {
        return false;
    }
    /* A long id could pass for a header, so more must follow: the x and y of a point, or else a
     * count and, unless that is 0, as many bytes as the shortest member takes. */
    size_t body = wkb.position + 1 + sizeof(uint32_t) * (wkb.form.has_srid ? 2 : 1);
    size_t left = wkb.size - body;
    if (wkb.type == SC_WKB_POINT) {
        return left >= 2 * sizeof(double);
    }
    return left >= sizeof(uint32_t) + SC_WKB_HEADER_SIZE ||
           (left >= sizeof(uint32_t) && memcmp(start + body, "\0\0\0", sizeof(uint32_t)) == 0);
}

/* Rounds the number to the type. Returns NULL, or why it has no value of that type. */
static const char *round_to_type(double *value, simdclip_type type) {
    if (type == SIMDCLIP_I32 && !(fabs(*value) <= INT32_MAX && *value == floor(*value))) {
        return "has a number that is not of the type i32";
    }
    if (type == SIMDCLIP_F32 && isfinite(*value) && isinf((float)*value)) {
        return "has a number that is too large for f32";
    }
    *value = type == SIMDCLIP_F32 ? (float)*value : *value;
    return NULL;
}

/* Returns NULL, or what is wrong with the number that ends at the reader's new position. */
static const char *add_path(sc_wkb_reader *wkb, const sc_wkb_path *path, simdclip_type type,
                            batch *lines) {
    size_t dimensions = sc_wkb_dimensions(&wkb->form);
    double *vertex = batch_add_vertices(lines, path->vertex_count);
    const uint8_t *from = path->vertices;
    for (size_t i = 0; i < path->vertex_count; i++, vertex += lines->dimensions) {
        for (size_t axis = 0; axis < dimensions; axis++) {
            sc_wkb_copy_doubles(&vertex[axis], from, 1, path->big_endian);
            from += sizeof(double);
            const char *problem = round_to_type(&vertex[axis], type);
            if (problem) {
                wkb->position = (size_t)(from - wkb->bytes);
                return problem;
            }
        }
    }
    batch_end_part(lines, path->kind == SC_WKB_POINTS  ? PART_POINT
                          : path->kind == SC_WKB_LINES ? PART_LINE
                          : path->starts_part          ? PART_SHELL
                                                       : PART_HOLE);
    return NULL;
}

/* Returns NULL, or what is wrong at the reader's new position. `undecoded` counts the characters
 * after the last pair of digits. */
static const char *problem_at_end(sc_wkb_reader *wkb, size_t undecoded) {
    static const char *const problems[] = {
        [SC_WKB_UNKNOWN_HEADER] = "has an unknown byte order or type",
        [SC_WKB_CURVE_OR_SURFACE] =
            "has curves or surfaces, which are read only with --input-format=gdal",
        [SC_WKB_MIXED_DIMENSIONS] = "has members that differ in Z or M",
        [SC_WKB_WRONG_MEMBER] = "has a member of the wrong type",
        [SC_WKB_TRAILING_BYTES] = "goes on after the geometry"};
    if (wkb->error == SC_WKB_TRUNCATED) {
        wkb->position = wkb->size;
        return undecoded < 2 ? "ends too soon" : "has a character that is no hexadecimal digit";
    }
    return problems[!wkb->fault && undecoded > 0 ? SC_WKB_TRAILING_BYTES : wkb->error];
}

bool hex_wkb_parse(span text, simdclip_type type, batch *lines, wkt_outcome *outcome) {
    text = span_trim(text);
    span digits = skip_prefix(text);
    size_t capacity = span_length(digits) / 2;
    uint8_t *decoded = resize(NULL, capacity, 1);
    sc_wkb_reader wkb = decode(digits, decoded, capacity);

    feature *item = &lines->features[lines->feature_count - 1];
    item->has_z = wkb.form.has_z;
    item->has_m = wkb.form.has_m;
    item->single_point = wkb.type == SC_WKB_POINT;
    item->is_area = wkb.type == SC_WKB_POLYGON || wkb.type == SC_WKB_POLYGON + SC_WKB_MULTI;
    item->is_collection = wkb.type == SC_WKB_COLLECTION;
    batch_widen(lines, feature_dimensions(item));

    const char *problem = NULL;
    for (sc_wkb_path path; !problem && sc_wkb_next_path(&wkb, &path);) {
        problem = add_path(&wkb, &path, type, lines);
    }
    problem = problem ? problem : problem_at_end(&wkb, span_length(digits) - 2 * wkb.size);
    outcome->srid = wkb.last_srid <= INT32_MAX ? (long)wkb.last_srid : 0;
    if (problem) {
        snprintf(outcome->problem, sizeof outcome->problem, "the WKB %s, at character %td", problem,
                 digits.begin + 2 * wkb.position - text.begin + 1);
    }
    free(decoded);
    return !problem;
}
