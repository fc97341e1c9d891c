#include "hex_wkb.h"

#include <math.h>

enum { POINT = 1, LINE, POLYGON, MULTIPOINT, MULTILINE, MULTIPOLYGON, COLLECTION, LAST_TYPE = 17 };

typedef struct decoder {
    const char *begin, *at, *end;
    const char *problem; /* the first; all that is read after it is zero */
    bool little_endian;
    simdclip_type type;
    batch *lines;
    feature *item;
    int32_t srid;
} decoder;

typedef struct wkb_header {
    uint32_t type;
    bool has_z, has_m;
} wkb_header;

static void refuse(decoder *d, const char *problem) {
    d->problem = d->problem ? d->problem : problem;
}

static int digit_value(char c) {
    int lower = c | 0x20;
    return c >= '0' && c <= '9' ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

static uint64_t take_number(decoder *d, int size) {
    uint64_t number = 0;
    for (int i = 0; i < size && !d->problem; i++) {
        if (d->end - d->at < 2) {
            refuse(d, "ends too soon");
        } else if (digit_value(d->at[0]) < 0 || digit_value(d->at[1]) < 0) {
            refuse(d, "has a character that is no hexadecimal digit");
        } else {
            uint64_t byte = (uint64_t)digit_value(d->at[0]) * 16 + (uint64_t)digit_value(d->at[1]);
            number |= byte << 8 * (d->little_endian ? i : size - 1 - i);
            d->at += 2;
        }
    }
    return d->problem ? 0 : number;
}

/* Passes PostgreSQL's \x, the 0x of others, and the header of a GeoPackage's geometry. */
static decoder start(span text) {
    text = span_trim(text);
    decoder d = {.begin = text.begin, .at = text.begin, .end = text.end};
    static const char *const prefixes[] = {"\\x", "\\\\x", "0x"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        if (span_length(text) > length && memcmp(text.begin, prefixes[i], length) == 0) {
            d.at += length;
        }
    }
    if (d.end - d.at > 16 && memcmp(d.at, "475000", 6) == 0) {
        static const int envelope_numbers[8] = {0, 4, 6, 6, 8};
        d.at += 6;
        uint64_t flags = take_number(&d, 1);
        d.little_endian = flags & 1;
        d.srid = (int32_t)take_number(&d, 4);
        for (int i = 0; i < envelope_numbers[flags >> 1 & 7]; i++) {
            take_number(&d, 8);
        }
    }
    return d;
}

static wkb_header take_header(decoder *d) {
    uint64_t order = take_number(d, 1);
    d->little_endian = order == 1;
    uint32_t code = (uint32_t)take_number(d, 4);
    uint32_t iso = code & 0x1FFFFFFF;
    wkb_header header = {iso % 1000, code >> 31 || iso / 1000 % 2, (code >> 30 & 1) || iso >= 2000};
    if (order > 1 || iso >= 4000 || header.type < POINT || header.type > LAST_TYPE) {
        refuse(d, "has an unknown byte order or type");
    }
    if (code >> 29 & 1) {
        d->srid = (int32_t)take_number(d, 4);
    }
    return header;
}

static double take_coordinate(decoder *d) {
    uint64_t bits = take_number(d, 8);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    if (d->type == SIMDCLIP_I32 && !(fabs(value) <= INT32_MAX && value == floor(value))) {
        refuse(d, "has a number that is not of the type i32");
    }
    if (d->type == SIMDCLIP_F32 && isfinite(value) && isinf((float)value)) {
        refuse(d, "has a number that is too large for f32");
    }
    return d->type == SIMDCLIP_F32 ? (float)value : value;
}

/* The batch grows vertex by vertex, so that a false count allocates nothing. */
static void take_part(decoder *d, part_kind kind) {
    size_t dimensions = feature_dimensions(d->item);
    for (uint64_t left = kind == PART_POINT ? 1 : take_number(d, 4); left && !d->problem; left--) {
        double values[4] = {0};
        for (size_t axis = 0; axis < dimensions; axis++) {
            values[axis] = take_coordinate(d);
        }
        bool is_empty_point = kind == PART_POINT && isnan(values[0]) && isnan(values[1]);
        if (!is_empty_point) {
            memcpy(batch_add_vertices(d->lines, 1), values, dimensions * sizeof(double));
        }
    }
    batch_end_part(d->lines, kind);
}

/* `parent` is the type that holds this geometry, or 0. */
static void take_geometry(decoder *d, uint32_t parent, int depth) {
    wkb_header header = take_header(d);
    feature *item = d->item;
    if (depth == 0) {
        item->has_z = header.has_z;
        item->has_m = header.has_m;
        item->single_point = header.type == POINT;
        item->is_area = header.type == POLYGON || header.type == MULTIPOLYGON;
        item->is_collection = header.type == COLLECTION;
        batch_widen(d->lines, feature_dimensions(item));
    } else if (header.has_z != item->has_z || header.has_m != item->has_m) {
        refuse(d, "has members that differ in Z or M");
    } else if (parent != COLLECTION && header.type != parent - (MULTIPOINT - POINT)) {
        refuse(d, "has a member of the wrong type");
    }
    if (depth > MAX_NESTING) {
        refuse(d, "nests collections deeper than the limit of 32");
    } else if (header.type > COLLECTION) {
        refuse(d, "has curves or surfaces, which are read only with --input-format=gdal");
    } else if (header.type <= LINE) {
        take_part(d, header.type == POINT ? PART_POINT : PART_LINE);
        return;
    }
    size_t first_part = d->lines->part_count;
    for (uint64_t left = take_number(d, 4); left && !d->problem; left--) {
        if (header.type == POLYGON) {
            take_part(d, d->lines->part_count == first_part ? PART_SHELL : PART_HOLE);
        } else {
            take_geometry(d, header.type, depth + 1);
        }
    }
}

bool hex_wkb_is_likely(span text) {
    decoder d = start(text);
    /* Two whole numbers must follow, unless it is empty, or a long id could pass for a point. */
    bool is_point = take_header(&d).type == POINT;
    if (is_point || take_number(&d, 4) > 0) {
        take_number(&d, 8);
        take_number(&d, is_point ? 8 : 1);
    }
    return !d.problem;
}

bool hex_wkb_parse(span text, simdclip_type type, batch *lines, wkt_outcome *outcome) {
    decoder d = start(text);
    d.type = type;
    d.lines = lines;
    d.item = &lines->features[lines->feature_count - 1];
    take_geometry(&d, 0, 0);
    if (d.at != d.end) {
        refuse(&d, "goes on after the geometry");
    }
    outcome->srid = d.srid > 0 ? d.srid : 0;
    if (d.problem) {
        snprintf(outcome->problem, sizeof outcome->problem, "the WKB %s, at character %td",
                 d.problem, d.at - d.begin + 1);
    }
    return !d.problem;
}
