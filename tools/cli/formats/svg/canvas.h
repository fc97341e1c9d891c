/* SVG markup. Coordinates become pixels here, since viewers compute in single precision. */
#ifndef CLI_FORMATS_SVG_CANVAS_H
#define CLI_FORMATS_SVG_CANVAS_H

#include "../text/output.h"

/* A side of a window this far out is open. Sums of a few such numbers are still finite. */
#define SVG_FAR 1e300

typedef struct box {
    double xmin, ymin, xmax, ymax;
} box;

typedef struct svg_canvas {
    text_output *out;
    box view;
    simdclip_window reach; /* of what is drawn */
    double scale;
    simdclip_answer *visible; /* what is within reach of the shape that is being drawn */
    bool replaced_bytes;
} svg_canvas;

/* Frames the window, with some of the data round it. */
void svg_begin(svg_canvas *canvas, text_output *out, box frame, box data, const char *title);
void svg_begin_group(svg_canvas *canvas, const char *id, const char *colour, double line_width);
/* Draws a flat batch of one line or one polygon. */
bool svg_draw(svg_canvas *canvas, const batch *shape, const char *label);
void svg_end_group(svg_canvas *canvas);
void svg_end(svg_canvas *canvas);

#endif
