/* The grid of --zoom, which follows the data. */
#ifndef CLI_WINDOW_WEB_GRID_H
#define CLI_WINDOW_WEB_GRID_H

#include "base/batch.h"
#include "geo/web_tiles.h"

typedef struct web_patch {
    web_range tiles[2]; /* columns and rows */
    simdclip_grid *grid;
} web_patch;

typedef struct web_grid {
    web_axis axes[2];
    double buffers[2];
    simdclip_type type;
    /* For features on the map, where 180 degrees east is the rim; for those that run beyond it;
     * and for those without a position. */
    web_patch on_map, wrapping, unused;
    const web_patch *current;
} web_grid;

/* Makes `current` right for features from `first`, and lowers *last to where that ends. */
simdclip_status web_grid_fit(web_grid *self, const batch *lines, size_t first, size_t *last,
                             simdclip_result *result);

/* The first feature whose area alone puts it far over the library's limit on pieces, or else the
 * number of features. The library would refuse it too, but only once it has a grid, and at the
 * highest zooms a grid in degrees takes a second and hundreds of megabytes to make. */
size_t web_grid_first_far_over_limit(const web_grid *self, const batch *lines);
/* The XYZ numbers of a cell of the current grid: rows count from the north. */
void web_grid_tile(const web_grid *self, uint64_t cell, uint64_t *tile_column, uint64_t *tile_row);
void web_grid_free(web_grid *self);

#endif
