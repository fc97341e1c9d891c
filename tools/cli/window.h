/* The window of one layer, in that layer's coordinates. */
#ifndef CLI_WINDOW_H
#define CLI_WINDOW_H

#include "mask.h"
#include "options/settings.h"

struct window {
    simdclip_window shape;
    simdclip_polygon *polygon;
    simdclip_rings rings; /* of the polygon */
    simdclip_grid *grid;
    simdclip_axis x, y; /* of the grid */
    double *web_lines;
    bool rows_from_top;
    bool assumes_degrees; /* --zoom, with no CRS to go by */
};

/* `crs` may be NULL. Free the window even after a failure. */
bool window_prepare(window *frame, const settings *given, const mask *polygons, const char *crs);
void window_free(window *frame);

#endif
