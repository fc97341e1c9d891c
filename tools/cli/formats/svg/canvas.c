#include "canvas.h"

#include "../../base/message.h"
#include "../../base/number.h"
#include "../../base/utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double PICTURE_PIXELS = 1000;
static const double STEPS_IN_A_PIXEL = 20;

static void add(svg_canvas *canvas, const char *markup) {
    bytes_add_string(&canvas->out->text, markup);
}

static void add_owned(svg_canvas *canvas, char *markup) {
    add(canvas, markup);
    free(markup);
}

static void add_title(svg_canvas *canvas, const char *text) {
    static const char SPECIAL[] = "&<>\"'";
    static const char *const ENTITIES[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    add(canvas, "<title>");
    while (*text) {
        const char *special = strchr(SPECIAL, *text);
        size_t length = utf8_length(text);
        /* XML has no way to write control characters, U+FFFE or U+FFFF. */
        bool illegal = (unsigned char)*text < ' ' || strncmp(text, "\xEF\xBF\xBE", 3) == 0 ||
                       strncmp(text, "\xEF\xBF\xBF", 3) == 0;
        if (special || illegal || length == 0) {
            add(canvas, special ? ENTITIES[special - SPECIAL] : illegal ? " " : "\xEF\xBF\xBD");
        } else {
            bytes_add(&canvas->out->text, text, length);
        }
        canvas->replaced_bytes |= length == 0;
        text += length ? length : 1;
    }
    add(canvas, "</title>");
}

typedef struct range {
    double low, high;
} range;

/* The window's range, with an open side drawn in to the data. */
static range closed_range(range frame, range data) {
    double low = frame.low > -SVG_FAR ? frame.low : fmin(data.low, frame.high);
    double high = frame.high < SVG_FAR ? frame.high : fmax(data.high, frame.low);
    low = fabs(low) < SVG_FAR ? low : fabs(high) < SVG_FAR ? high : 0;
    return (range){low, fabs(high) < SVG_FAR ? fmax(high, low) : low};
}

static range shown_range(range frame, range data, double size) {
    double margin = size / 30;
    return (range){fmax(fmin(frame.low, data.low), frame.low - size / 2) - margin,
                   fmin(fmax(frame.high, data.high), frame.high + size / 2) + margin};
}

void svg_begin(svg_canvas *canvas, text_output *out, box frame, box data, const char *title) {
    range data_x = {data.xmin, data.xmax};
    range data_y = {data.ymin, data.ymax};
    range x = closed_range((range){frame.xmin, frame.xmax}, data_x);
    range y = closed_range((range){frame.ymin, frame.ymax}, data_y);
    double size = fmax(x.high - x.low, y.high - y.low);
    size = fmax(size > 1 / SVG_FAR ? size : 1, fmax(fabs(x.low), fabs(y.low)) * 1e-12);
    x = shown_range(x, data_x, size);
    y = shown_range(y, data_y, size);
    *canvas = (svg_canvas){.out = out,
                           .view = {.xmin = x.low, .ymin = y.low, .xmax = x.high, .ymax = y.high},
                           .scale = PICTURE_PIXELS / fmax(x.high - x.low, y.high - y.low)};
    /* The edges that clipping gives a polygon must lie out of sight. */
    double beyond = 4 / canvas->scale;
    canvas->reach = (simdclip_window){.xmin = x.low - beyond,
                                      .ymin = y.low - beyond,
                                      .xmax = x.high + beyond,
                                      .ymax = y.high + beyond};
    double width = round((x.high - x.low) * canvas->scale);
    double height = round((y.high - y.low) * canvas->scale);
    add_owned(canvas,
              new_string("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                         "viewBox=\"0 0 %.0f %.0f\" fill=\"none\" stroke-linecap=\"round\" "
                         "stroke-linejoin=\"round\">\n",
                         width, height, width, height));
    add_title(canvas, title);
    add(canvas, "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n");
}

void svg_begin_group(svg_canvas *canvas, const char *id, const char *colour, double line_width) {
    add_owned(canvas, new_string("<g id=\"%s\" color=\"%s\" stroke=\"%s\" stroke-width=\"%g\" "
                                 "fill-opacity=\"0.3\" fill-rule=\"evenodd\">\n",
                                 id, colour, colour, line_width));
}

static void add_pixel(bytes *text, char before, double value) {
    bytes_add_char(text, before);
    text->size += number_print(bytes_room(text, NUMBER_MAX_LENGTH), value, SIMDCLIP_F32);
}

static void add_piece(svg_canvas *canvas, const double *points, size_t count) {
    double steps = canvas->scale * STEPS_IN_A_PIXEL;
    double last[2] = {NAN, NAN};
    for (size_t i = 0; i < count; i++) {
        double x = round((points[2 * i] - canvas->view.xmin) * steps) / STEPS_IN_A_PIXEL;
        double y = round((canvas->view.ymax - points[2 * i + 1]) * steps) / STEPS_IN_A_PIXEL;
        /* The last point always stays, so that a very short piece shows as a dot. */
        if (x != last[0] || y != last[1] || i + 1 == count) {
            add_pixel(&canvas->out->text, i ? 'L' : 'M', last[0] = x);
            add_pixel(&canvas->out->text, ' ', last[1] = y);
        }
    }
}

/* Leaves in `visible` what can be seen of the shape. */
static bool clip_to_view(svg_canvas *canvas, const batch *shape) {
    const int64_t part_offsets[] = {0, (int64_t)shape->part_count};
    const simdclip_input line = {SIMDCLIP_POLYLINES_F64,
                                 .polylines_f64 = {shape->coordinates, shape->vertex_count, 2,
                                                   shape->offsets, shape->part_count}};
    const simdclip_input polygon = {SIMDCLIP_AREAS_F64,
                                    .areas_f64 = {shape->coordinates, shape->vertex_count, 2,
                                                  shape->offsets, shape->part_count, part_offsets,
                                                  1, NULL, 0}};
    bool is_polygon = shape->part_count > 0 && part_is_ring(shape->kinds[0]);
    simdclip_result result;
    bool failed = (!canvas->visible && simdclip_answer_create(NULL, &canvas->visible, &result)) ||
                  simdclip_clip(&canvas->reach, is_polygon ? &polygon : &line, canvas->visible,
                                NULL, &result);
    return !failed || FAIL("%s: %s", canvas->out->shown, result.message);
}

static void add_pieces(svg_canvas *canvas, const double *points, const int64_t *offsets,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        add_piece(canvas, points + 2 * offsets[i], (size_t)(offsets[i + 1] - offsets[i]));
    }
}

bool svg_draw(svg_canvas *canvas, const batch *shape, const char *label) {
    if (!clip_to_view(canvas, shape)) {
        return false;
    }
    const simdclip_pieces *seen = simdclip_answer_pieces(canvas->visible);
    if (seen->count == 0) {
        return true;
    }
    if (seen->geometry.kind == SIMDCLIP_AREAS_F64) {
        const simdclip_areas_f64 *areas = &seen->geometry.areas_f64;
        add(canvas, "<path fill=\"currentColor\" d=\"");
        add_pieces(canvas, areas->coordinates, areas->ring_offsets, areas->ring_count);
    } else {
        const simdclip_polylines_f64 *lines = &seen->geometry.polylines_f64;
        add(canvas, "<path d=\"");
        add_pieces(canvas, lines->coordinates, lines->offsets, lines->count);
    }
    add(canvas, *label ? "\">" : "\"/>\n");
    if (*label) {
        add_title(canvas, label);
        add(canvas, "</path>\n");
    }
    return text_output_drain(canvas->out);
}

void svg_end_group(svg_canvas *canvas) { add(canvas, "</g>\n"); }

void svg_end(svg_canvas *canvas) {
    add(canvas, "</svg>\n");
    simdclip_answer_destroy(canvas->visible);
    if (canvas->replaced_bytes) {
        say("warning: labels in the picture are not UTF-8; name the code page with --encoding");
    }
}
