#include "geometry.h"

#include "names.h"

#include <math.h>

enum { MOST_KEPT_NUMBERS = 4 };

typedef struct parser {
    json_scanner *scanner;
    simdclip_type type;
    batch *lines;
    feature *item;
    geojson_geometry *found;
} parser;

geojson_type geojson_type_of(span value) {
    static const char *const NAMES[] = {
        "",           "Point",           "LineString",   "Polygon",
        "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"};
    for (geojson_type type = GEOJSON_POINT; type <= GEOJSON_COLLECTION; type++) {
        if (json_is_word(value, NAMES[type])) {
            return type;
        }
    }
    return GEOJSON_NO_TYPE;
}

/* Gives the feature Z, or Z and M, which its earlier vertices then lack. */
static void add_dimensions(const parser *p, size_t dimensions) {
    batch *lines = p->lines;
    size_t before = feature_dimensions(p->item);
    batch_widen(lines, dimensions);
    for (size_t v = (size_t)lines->offsets[p->item->first_part]; v < lines->vertex_count; v++) {
        for (size_t axis = before; axis < dimensions; axis++) {
            lines->coordinates[v * lines->dimensions + axis] = NAN;
        }
    }
    p->item->has_z = true;
    p->item->has_m = dimensions > 3;
}

static void add_vertex(const parser *p, const double *numbers, size_t count) {
    geojson_geometry *found = p->found;
    if (count > found->most_numbers) {
        found->most_numbers = count;
        if (count > 2) {
            add_dimensions(p, count > 3 ? 4 : 3);
        }
    }
    double *vertex = batch_add_vertices(p->lines, 1);
    vertex[0] = numbers[0];
    vertex[1] = numbers[1];
    for (size_t axis = 2; axis < feature_dimensions(p->item); axis++) {
        vertex[axis] = numbers[axis];
    }
}

/* An empty array is an empty point, but no vertex of a line. */
static const char *scan_position(const parser *p, const char *at, bool may_be_empty) {
    const char *start = at;
    double numbers[MOST_KEPT_NUMBERS + 1] = {NAN, NAN, NAN, NAN};
    size_t count = 0;
    for (; json_scan_item(p->scanner, &at, count == 0); count++) {
        double *number = &numbers[count < MOST_KEPT_NUMBERS ? count : MOST_KEPT_NUMBERS];
        /* JavaScript writes a missing height as null. */
        bool is_null = count >= 2 && strncmp(at, "null", 4) == 0;
        at = is_null ? at + 4 : json_scan_number(p->scanner, at, p->type, number);
    }
    if (!at || (count == 0 && may_be_empty)) {
        return at;
    }
    if (count < 2) {
        return json_fault(p->scanner, start, "a position of at least two numbers");
    }
    add_vertex(p, numbers, count);
    return at;
}

static const char *scan_part(const parser *p, const char *at, part_kind kind) {
    size_t first = p->lines->vertex_count;
    if (kind == PART_POINT) {
        at = scan_position(p, at, true);
    } else {
        for (bool is_first = true; json_scan_item(p->scanner, &at, is_first); is_first = false) {
            at = scan_position(p, at, false);
        }
    }
    size_t end = p->lines->vertex_count;
    batch_end_part(p->lines, kind);
    p->found->differs_from_text |=
        end == first || (kind != PART_POINT && p->lines->vertex_count != end);
    return at;
}

static const char *scan_coordinates(const parser *p, const char *at, geojson_type type) {
    if (type == GEOJSON_POINT || type == GEOJSON_LINE) {
        return scan_part(p, at, type == GEOJSON_POINT ? PART_POINT : PART_LINE);
    }
    size_t first_part = p->lines->part_count;
    for (bool is_first = true; json_scan_item(p->scanner, &at, is_first); is_first = false) {
        at = type == GEOJSON_POLYGON
                 ? scan_part(p, at, p->lines->part_count == first_part ? PART_SHELL : PART_HOLE)
                 : scan_coordinates(p, at, type - (GEOJSON_POINTS - GEOJSON_POINT));
    }
    p->found->differs_from_text |= p->lines->part_count == first_part;
    return at;
}

static const char *scan_object(const parser *p, const char *at, int depth);

static const char *scan_array(const parser *p, const char *at, geojson_type type, int depth) {
    if (*at == 'n' || !p->lines) {
        return json_scan_value(p->scanner, at);
    }
    if (type != GEOJSON_COLLECTION) {
        return scan_coordinates(p, at, type);
    }
    if (depth == MAX_NESTING) {
        return json_fault(p->scanner, at, "at most 32 collections within each other");
    }
    for (bool is_first = true; json_scan_item(p->scanner, &at, is_first); is_first = false) {
        at = scan_object(p, at, depth + 1);
    }
    return at;
}

/* Where the type comes first, as is usual, the positions are scanned only once. */
static const char *scan_object(const parser *p, const char *at, int depth) {
    if (*at != '{') {
        return strncmp(at, "null", 4) == 0 ? at + 4
                                           : json_fault(p->scanner, at, "a geometry or null");
    }
    geojson_type type = GEOJSON_NO_TYPE;
    span array = {0};
    geojson_key array_key = KEY_FOREIGN;
    bool is_read = false;
    span name = {0};
    for (bool is_first = true; json_scan_key(p->scanner, &at, is_first, &name); is_first = false) {
        geojson_key key = geojson_key_of(name);
        const char *value = at;
        if (key == KEY_COORDINATES || key == KEY_GEOMETRIES) {
            if (array.begin) {
                return json_fault(p->scanner, name.begin - 1, "only one array in a geometry");
            }
            is_read = type && (type == GEOJSON_COLLECTION) == (key == KEY_GEOMETRIES);
            at = is_read ? scan_array(p, at, type, depth) : json_scan_value(p->scanner, at);
            array = (span){value, at};
            array_key = key;
        } else if ((at = json_scan_value(p->scanner, at)) && key == KEY_TYPE) {
            type = type ? type : geojson_type_of((span){value, at});
        } else if (depth > 0) {
            p->found->has_inner_foreign |= key != KEY_BBOX;
        } else if (key == KEY_CRS) {
            p->found->crs = (span){value, at};
        }
    }
    bool is_valid =
        type && array.begin && (type == GEOJSON_COLLECTION) == (array_key == KEY_GEOMETRIES);
    if (!at || (is_valid && !is_read && !scan_array(p, array.begin, type, depth))) {
        return NULL;
    }
    /* An object with no members at all is how some programs write "no geometry". */
    p->found->has_unknown_type |= !is_valid && name.begin;
    if (depth == 0) {
        p->found->type = is_valid ? type : GEOJSON_NO_TYPE;
        p->found->array = array;
    }
    return at;
}

const char *geojson_scan_geometry(json_scanner *scanner, const char *at, simdclip_type type,
                                  batch *lines, geojson_geometry *found) {
    *found = (geojson_geometry){0};
    feature *item = lines ? &lines->features[lines->feature_count - 1] : NULL;
    at = scan_object(&(parser){scanner, type, lines, item, found}, at, 0);
    if (item) {
        item->single_point = found->type == GEOJSON_POINT;
        item->is_area = found->type == GEOJSON_POLYGON || found->type == GEOJSON_POLYGONS;
        item->is_collection = found->type == GEOJSON_COLLECTION;
    }
    return at;
}
