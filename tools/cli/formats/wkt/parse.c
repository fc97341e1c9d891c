#include "parse.h"

#include "../../base/number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef enum geometry_type {
    POINT,
    LINESTRING,
    POLYGON,
    MULTIPOINT,
    MULTILINESTRING,
    MULTIPOLYGON,
    COLLECTION,
    CURVE,
    NO_GEOMETRY
} geometry_type;

typedef struct parser {
    const char *begin, *at, *end;
    simdclip_type type;
    batch *lines;
    feature *item;
    bool dimensions_known;
    wkt_outcome *outcome;
} parser;

static void skip_space(parser *p) {
    while (p->at < p->end && (unsigned char)*p->at <= ' ') {
        p->at++;
    }
}

static bool take(parser *p, char wanted) {
    skip_space(p);
    bool found = p->at < p->end && *p->at == wanted;
    p->at += found;
    return found;
}

static span peek_word(parser *p) {
    skip_space(p);
    span word = {p->at, p->at};
    while (word.end < p->end && isalpha((unsigned char)*word.end)) {
        word.end++;
    }
    return word;
}

static bool take_word(parser *p, const char *wanted) {
    span word = peek_word(p);
    bool found = span_is(word, wanted);
    p->at = found ? word.end : p->at;
    return found;
}

static bool refuse(parser *p, const char *cause) {
    span rest = {p->at, p->end};
    char *problem = p->outcome->problem;
    if (p->at == p->end) {
        snprintf(problem, sizeof p->outcome->problem, "%s, but the geometry ends", cause);
    } else {
        snprintf(problem, sizeof p->outcome->problem, "%s, at character %td: '%.*s'", cause,
                 p->at - p->begin + 1, span_quoted(rest), rest.begin);
    }
    return false;
}

/* Takes the type's name. What is left of the word, as in LINESTRINGM, stays. */
static geometry_type take_type(parser *p) {
    static const struct {
        const char *name;
        geometry_type type;
    } types[] = {{"LINESTRING", LINESTRING},     {"MULTILINESTRING", MULTILINESTRING},
                 {"LINEARRING", LINESTRING},     {"POINT", POINT},
                 {"MULTIPOINT", MULTIPOINT},     {"POLYGON", POLYGON},
                 {"MULTIPOLYGON", MULTIPOLYGON}, {"GEOMETRYCOLLECTION", COLLECTION},
                 {"CIRCULARSTRING", CURVE},      {"COMPOUNDCURVE", CURVE},
                 {"CURVEPOLYGON", CURVE},        {"MULTICURVE", CURVE},
                 {"MULTISURFACE", CURVE}};
    span word = peek_word(p);
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        size_t length = strlen(types[i].name);
        if (span_length(word) >= length && strncasecmp(word.begin, types[i].name, length) == 0) {
            p->at += length;
            return types[i].type;
        }
    }
    return NO_GEOMETRY;
}

static bool set_dimensions(parser *p, bool has_z, bool has_m) {
    if (p->dimensions_known && (has_z != p->item->has_z || has_m != p->item->has_m)) {
        return refuse(p, "the members differ in Z or M");
    }
    p->item->has_z = has_z;
    p->item->has_m = has_m;
    p->dimensions_known = true;
    batch_widen(p->lines, feature_dimensions(p->item));
    return true;
}

static bool at_number(parser *p) {
    skip_space(p);
    return p->at < p->end && *p->at != ',' && *p->at != ')';
}

static bool parse_vertex(parser *p) {
    double values[4];
    size_t count = 0;
    size_t most = p->dimensions_known ? feature_dimensions(p->item) : 4;
    for (; at_number(p); count++) {
        const char *start = p->at;
        double value = 0;
        number_status status = number_parse(&p->at, p->end, p->type, &value);
        bool delimited =
            p->at == p->end || *p->at == ',' || *p->at == ')' || (unsigned char)*p->at <= ' ';
        if (status != NUMBER_OK || !delimited || count == most) {
            p->at = start;
            return refuse(p, status == NUMBER_NOT_OF_TYPE ? "a number is too large for the type"
                             : count == most              ? "expected ',' or ')' after the vertex"
                                                          : "expected a number");
        }
        values[count] = value;
    }
    if (count < (p->dimensions_known ? most : 2)) {
        return refuse(p, "expected another coordinate of the vertex");
    }
    if (!p->dimensions_known) {
        set_dimensions(p, count > 2, count > 3);
    }
    memcpy(batch_add_vertices(p->lines, 1), values, count * sizeof(double));
    return true;
}

static bool open_list(parser *p) { return take(p, '(') || refuse(p, "expected '(' or EMPTY"); }

static bool close_list(parser *p) { return take(p, ')') || refuse(p, "expected ',' or ')'"); }

static bool parse_part(parser *p, part_kind kind) {
    if (take_word(p, "EMPTY")) {
        return true;
    }
    if (!open_list(p)) {
        return false;
    }
    do {
        if (!parse_vertex(p)) {
            return false;
        }
    } while (kind != PART_POINT && take(p, ','));
    batch_end_part(p->lines, kind);
    return take(p, ')') || refuse(p, kind == PART_POINT ? "expected ')'" : "expected ',' or ')'");
}

/* The brackets round each point of a MULTIPOINT are optional. */
static bool parse_member_point(parser *p) {
    if (span_is(peek_word(p), "EMPTY") || (p->at < p->end && *p->at == '(')) {
        return parse_part(p, PART_POINT);
    }
    if (!parse_vertex(p)) {
        return false;
    }
    batch_end_part(p->lines, PART_POINT);
    return true;
}

static bool parse_geometry(parser *p, int depth);

static bool parse_body(parser *p, geometry_type type, int depth) {
    if (type == POINT || type == LINESTRING) {
        return parse_part(p, type == POINT ? PART_POINT : PART_LINE);
    }
    if (take_word(p, "EMPTY")) {
        return true;
    }
    if (!open_list(p)) {
        return false;
    }
    size_t first_part = p->lines->part_count;
    bool ok = true;
    do {
        if (type == POLYGON) {
            ok = parse_part(p, p->lines->part_count == first_part ? PART_SHELL : PART_HOLE);
        } else if (type == MULTIPOINT) {
            ok = parse_member_point(p);
        } else if (type == COLLECTION) {
            ok = parse_geometry(p, depth + 1);
        } else {
            ok = parse_body(p, type == MULTIPOLYGON ? POLYGON : LINESTRING, depth);
        }
    } while (ok && take(p, ','));
    return ok && close_list(p);
}

static bool parse_geometry(parser *p, int depth) {
    if (depth > MAX_NESTING) {
        return refuse(p, "collections nest deeper than the limit of 32");
    }
    const char *start = peek_word(p).begin;
    geometry_type type = take_type(p);
    if (type == NO_GEOMETRY || type == CURVE) {
        p->at = start;
        return refuse(p, type == CURVE
                             ? "curves are read only through GDAL (a CSV with --input-format=gdal)"
                             : "expected a geometry such as LINESTRING");
    }
    bool both = take_word(p, "ZM");
    bool has_z = both || take_word(p, "Z");
    bool has_m = both || take_word(p, "M");
    if ((has_z || has_m) && !set_dimensions(p, has_z, has_m)) {
        return false;
    }
    if (depth == 0) {
        p->item->single_point = type == POINT;
        p->item->is_area = type == POLYGON || type == MULTIPOLYGON;
        p->item->is_collection = type == COLLECTION;
    }
    return parse_body(p, type, depth);
}

static bool parse_srid(parser *p) {
    double srid = 0;
    bool ok = take(p, '=');
    skip_space(p);
    if (!ok || number_parse(&p->at, p->end, SIMDCLIP_I32, &srid) != NUMBER_OK || !take(p, ';')) {
        return refuse(p, "expected a prefix such as SRID=4326;");
    }
    p->outcome->srid = srid > 0 ? (long)srid : 0;
    return true;
}

bool wkt_parse(span text, simdclip_type type, batch *lines, wkt_outcome *outcome) {
    feature *item = &lines->features[lines->feature_count - 1];
    parser p = {text.begin, text.begin, text.end, type, lines, item, false, outcome};
    outcome->srid = 0;
    if (take_word(&p, "SRID") && !parse_srid(&p)) {
        return false;
    }
    if (!take_word(&p, "EMPTY") && !parse_geometry(&p, 0)) {
        return false;
    }
    skip_space(&p);
    return p.at == p.end || refuse(&p, "expected nothing after the geometry");
}

bool wkt_starts_with_type(span text) {
    parser p = {.begin = text.begin, .at = text.begin, .end = text.end};
    return take_type(&p) != NO_GEOMETRY && (p.at == p.end || !isalpha((unsigned char)*p.at));
}

bool wkt_is_likely(span text) {
    parser p = {.begin = text.begin, .at = text.begin, .end = text.end};
    if (take_word(&p, "SRID")) {
        return take(&p, '=');
    }
    if (take_type(&p) == NO_GEOMETRY) {
        return false;
    }
    (void)(take_word(&p, "ZM") || take_word(&p, "Z") || take_word(&p, "M"));
    return take(&p, '(') || take_word(&p, "EMPTY");
}
