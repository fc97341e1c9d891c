#include "print.h"

#include "../../base/number.h"

static void add_vertices(bytes *text, const row *result, vertex_run run, simdclip_type type) {
    size_t dimensions = feature_dimensions(result->feature);
    bytes_add_char(text, '(');
    for (size_t i = 0; i < run.count; i++) {
        const double *vertex = run.coordinates + i * result->lines->dimensions;
        char *at = bytes_room(text, dimensions * (NUMBER_MAX_LENGTH + 2));
        for (size_t axis = 0; axis < dimensions; axis++) {
            if (i > 0 && axis == 0) {
                *at++ = ',';
            }
            if (i > 0 || axis > 0) {
                *at++ = ' ';
            }
            at += number_print(at, vertex[axis], type);
        }
        text->size = (size_t)(at - text->data);
    }
    bytes_add_char(text, ')');
}

static void add_type(bytes *text, const char *name, const feature *item) {
    static const char *const suffixes[] = {" ", " Z ", " M ", " ZM "};
    bytes_add_string(text, name);
    bytes_add_string(text, suffixes[item->has_z + 2 * item->has_m]);
}

void wkt_print(bytes *text, const row *result, simdclip_type type) {
    static const char *const names[] = {[ROW_LINES] = "MULTILINESTRING",
                                        [ROW_POINT] = "POINT",
                                        [ROW_POINTS] = "MULTIPOINT",
                                        [ROW_AREAS] = "MULTIPOLYGON",
                                        [ROW_MIXED] = "GEOMETRYCOLLECTION"};
    static const char *const member_names[] = {
        [PART_LINE] = "LINESTRING", [PART_POINT] = "POINT", [PART_SHELL] = "POLYGON"};
    add_type(text, names[result->shape], result->feature);
    if (result->count == 0) {
        bytes_add_string(text, "EMPTY");
        return;
    }
    if (result->shape == ROW_POINT) {
        add_vertices(text, result, row_piece(result, 0), type);
        return;
    }
    for (size_t i = 0; i < result->count; i++) {
        vertex_run run = row_piece(result, i);
        bytes_add_string(text, i ? ", " : "(");
        if (result->shape == ROW_MIXED && run.kind != PART_HOLE) {
            add_type(text, member_names[run.kind], result->feature);
        }
        if (run.kind == PART_SHELL) {
            bytes_add_char(text, '(');
        }
        add_vertices(text, result, run, type);
        if (part_is_ring(run.kind) &&
            (i + 1 == result->count || row_piece(result, i + 1).kind != PART_HOLE)) {
            bytes_add_char(text, ')');
        }
    }
    bytes_add_char(text, ')');
}
