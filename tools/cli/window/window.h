/* The window of one layer, in that layer's coordinates. */
#ifndef CLI_WINDOW_WINDOW_H
#define CLI_WINDOW_WINDOW_H

#include "../options/settings.h"
#include "extent.h"
#include "geo/reproject.h"
#include "mask.h"
#include "web_grid.h"

struct window {
    simdclip_window shape;
    simdclip_polygon *polygon;
    simdclip_zones *zones;
    simdclip_rings rings; /* of the polygon or the zones */
    geo_rings moved;      /* which holds them, if they came from another CRS */
    double crossing[16];  /* or these, for a box across the antimeridian */
    simdclip_grid *grid;  /* unless it is the web grid's */
    simdclip_axis x, y;   /* of the whole grid */
    bool is_web;
    web_grid web;
    double *web_lines;
    bool assumes_degrees; /* --zoom, with no CRS to go by */
    bool may_miss;        /* the layer's extent, of which `seen` is known after `looks` batches */
    extent seen;
    uint64_t looks;
    extent unwrapped; /* the area that it would gain if its longitudes wrapped */
};

/* `crs` may be NULL. The mask must outlive the window. Free the window even after a failure. */
bool window_prepare(window *frame, const settings *given, const mask *polygons, const char *crs);
/* Readies `shape` for features from `first`, and lowers *last to where it stops being right. */
bool window_fit(window *frame, const batch *lines, size_t first, size_t *last);
/* The numbers that the user knows a cell of the grid by. */
void window_tile(const window *frame, uint64_t cell, uint64_t *tile_column, uint64_t *tile_row);
/* The box around a rectangle, a polygon, zones or a grid with its buffer. */
extent window_extent(const window *frame);
double mean_cell(const simdclip_axis *axis);
void window_free(window *frame);

#endif
