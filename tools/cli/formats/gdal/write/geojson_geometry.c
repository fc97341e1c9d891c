#include "geojson_geometry.h"

#include "../json.h"

#include <math.h>

typedef struct printer {
    bytes *text;
    const row *result;
    simdclip_type type;
    bool lost_z;
} printer;

static void add_position(printer *p, const double *vertex) {
    bool has_z = p->result->feature->has_z;
    p->lost_z |= has_z && !isfinite(vertex[2]);
    for (int axis = 0; axis < (has_z && isfinite(vertex[2]) ? 3 : 2); axis++) {
        bytes_add_char(p->text, axis ? ',' : '[');
        json_add_real(p->text, vertex[axis], p->type);
    }
    bytes_add_char(p->text, ']');
}

static void add_piece(printer *p, size_t index) {
    vertex_run run = row_piece(p->result, index);
    if (run.kind == PART_POINT) {
        add_position(p, run.coordinates);
        return;
    }
    for (size_t i = 0; i < run.count; i++) {
        bytes_add_char(p->text, i ? ',' : '[');
        add_position(p, run.coordinates + i * p->result->lines->dimensions);
    }
    bytes_add_char(p->text, ']');
}

static void add_member(printer *p, size_t begin, size_t end) {
    if (row_piece(p->result, begin).kind != PART_SHELL) {
        add_piece(p, begin);
        return;
    }
    for (size_t i = begin; i < end; i++) {
        bytes_add_char(p->text, i > begin ? ',' : '[');
        add_piece(p, i);
    }
    bytes_add_char(p->text, ']');
}

static void open_geometry(bytes *text, const char *type, const char *content) {
    bytes_add_string(text, "{\"type\": \"");
    bytes_add_string(text, type);
    bytes_add_string(text, "\", \"");
    bytes_add_string(text, content);
    bytes_add_string(text, "\": ");
}

bool geojson_add_geometry(bytes *text, const row *result, simdclip_type type) {
    static const char *const names[] = {[ROW_LINES] = "MultiLineString",
                                        [ROW_POINT] = "Point",
                                        [ROW_POINTS] = "MultiPoint",
                                        [ROW_AREAS] = "MultiPolygon",
                                        [ROW_MIXED] = "GeometryCollection"};
    static const char *const member_names[] = {
        [PART_LINE] = "LineString", [PART_POINT] = "Point", [PART_SHELL] = "Polygon"};
    printer p = {text, result, type, false};
    bool is_mixed = result->shape == ROW_MIXED;
    bool is_list = result->shape != ROW_POINT;
    open_geometry(text, names[result->shape], is_mixed ? "geometries" : "coordinates");
    for (size_t begin = 0, end = 0; begin < result->count; begin = end) {
        end = row_member_end(result, begin);
        bytes_add_string(text, begin ? "," : is_list ? "[" : "");
        if (is_mixed) {
            open_geometry(text, member_names[row_piece(result, begin).kind], "coordinates");
        }
        add_member(&p, begin, end);
        bytes_add_string(text, is_mixed ? "}" : "");
    }
    bytes_add_string(text, is_list ? "]}" : "}");
    return !p.lost_z;
}

void geojson_include(double box[4], const row *result) {
    for (size_t i = 0; i < result->count; i++) {
        vertex_run run = row_piece(result, i);
        for (size_t v = 0; v < 2 * run.count; v++) {
            double value = run.coordinates[v / 2 * result->lines->dimensions + v % 2];
            box[v % 2] = fmin(box[v % 2], value);
            box[2 + v % 2] = fmax(box[2 + v % 2], value);
        }
    }
}

void geojson_add_box(bytes *text, const double box[4], simdclip_type type) {
    for (int i = 0; i < 4; i++) {
        bytes_add_string(text, i ? "," : "\"bbox\": [");
        json_add_real(text, box[i], type);
    }
    bytes_add_char(text, ']');
}
