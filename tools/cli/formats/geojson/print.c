#include "print.h"

#include "json.h"

#include <math.h>

static void add_position(geojson_printer *p, const feature *item, const double *vertex) {
    size_t count = item->has_z && item->has_m && p->is_from_geojson ? 4 : 2 + (size_t)item->has_z;
    while (count > 2 && !isfinite(vertex[count - 1])) {
        count--;
        p->lost_z |= !p->is_from_geojson || isinf(vertex[count]);
    }
    for (size_t axis = 0; axis < count; axis++) {
        bytes_add_char(p->text, axis ? ',' : '[');
        json_add_real(p->text, vertex[axis], p->type);
    }
    bytes_add_char(p->text, ']');
}

/* Twice the signed area of a closed ring. Taking it about the first vertex keeps the digits of a
 * small ring far from the origin. */
static double twice_area(vertex_run ring, size_t stride) {
    const double *first = ring.coordinates;
    double sum = 0;
    for (size_t i = 1; i + 1 < ring.count; i++) {
        const double *a = first + i * stride;
        const double *b = a + stride;
        sum += (a[0] - first[0]) * (b[1] - first[1]) - (b[0] - first[0]) * (a[1] - first[1]);
    }
    return sum;
}

static void add_piece(geojson_printer *p, const row *result, size_t index) {
    vertex_run run = row_piece(result, index);
    size_t stride = result->lines->dimensions;
    if (run.kind == PART_POINT) {
        add_position(p, result->feature, run.coordinates);
        return;
    }
    double area = part_is_ring(run.kind) && !p->is_from_geojson ? twice_area(run, stride) : 0;
    bool reverses = run.kind == PART_SHELL ? area < 0 : area > 0;
    for (size_t i = 0; i < run.count; i++) {
        bytes_add_char(p->text, i ? ',' : '[');
        add_position(p, result->feature,
                     run.coordinates + (reverses ? run.count - 1 - i : i) * stride);
    }
    bytes_add_char(p->text, ']');
}

static void add_member(geojson_printer *p, const row *result, size_t begin, size_t end) {
    if (row_piece(result, begin).kind != PART_SHELL) {
        add_piece(p, result, begin);
        return;
    }
    for (size_t i = begin; i < end; i++) {
        bytes_add_char(p->text, i > begin ? ',' : '[');
        add_piece(p, result, i);
    }
    bytes_add_char(p->text, ']');
}

#define START(type) "\"type\": \"" type "\", \"coordinates\": "

void geojson_print_geometry(geojson_printer *printer, const row *result, const char *coordinates) {
    static const char *const STARTS[] = {[ROW_LINES] = START("MultiLineString"),
                                         [ROW_POINT] = START("Point"),
                                         [ROW_POINTS] = START("MultiPoint"),
                                         [ROW_AREAS] = START("MultiPolygon"),
                                         [ROW_MIXED] =
                                             "\"type\": \"GeometryCollection\", \"geometries\": "};
    static const char *const MEMBER_STARTS[] = {[PART_LINE] = "{" START("LineString"),
                                                [PART_POINT] = "{" START("Point"),
                                                [PART_SHELL] = "{" START("Polygon")};
    bytes *text = printer->text;
    bytes_add_string(text, STARTS[result->shape]);
    if (*coordinates) {
        bytes_add_string(text, coordinates);
        return;
    }
    bool is_mixed = result->shape == ROW_MIXED;
    bool is_list = result->shape != ROW_POINT;
    for (size_t begin = 0, end = 0; begin < result->count; begin = end) {
        end = row_member_end(result, begin);
        bytes_add_string(text, begin ? "," : is_list ? "[" : "");
        bytes_add_string(text, is_mixed ? MEMBER_STARTS[row_piece(result, begin).kind] : "");
        add_member(printer, result, begin, end);
        bytes_add_string(text, is_mixed ? "}" : "");
    }
    bytes_add_string(text, is_list ? "]" : "");
}

geojson_box geojson_empty_box(void) {
    return (geojson_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

void geojson_include(geojson_box *box, const row *result) {
    for (size_t i = 0; i < result->count; i++) {
        vertex_run run = row_piece(result, i);
        for (size_t axis = 0; axis < 2 + (size_t)result->feature->has_z; axis++) {
            double low = box->low[axis];
            double high = box->high[axis];
            for (size_t v = 0; v < run.count; v++) {
                double value = run.coordinates[v * result->lines->dimensions + axis];
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
            box->low[axis] = low;
            box->high[axis] = high;
        }
    }
}

void geojson_print_box(const geojson_printer *printer, const geojson_box *box, bool with_heights) {
    size_t axes = with_heights && isfinite(box->low[2]) && isfinite(box->high[2]) ? 3 : 2;
    for (size_t i = 0; i < 2 * axes; i++) {
        bytes_add_char(printer->text, i ? ',' : '[');
        json_add_real(printer->text, i < axes ? box->low[i] : box->high[i - axes], printer->type);
    }
    bytes_add_char(printer->text, ']');
}
