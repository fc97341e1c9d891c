/* The tiles of a web map, as grids that cover only the ground near the data. A whole zoom level
 * can have more lines than fit in memory, and longitudes may run on past 180. */
#ifndef GEO_WEB_TILES_H
#define GEO_WEB_TILES_H

#include <simdclip/simdclip.h>

enum { WEB_MAX_ZOOM = 24 };

typedef struct web_axis {
    int zoom;
    bool is_y;
    bool in_degrees; /* or else in Web Mercator's metres */
} web_axis;

/* Tiles [first, end), counted east from 180 degrees west, or north from the map's bottom. */
typedef struct web_range {
    int64_t first, end;
} web_range;

/* Half the map's width. */
double web_half_width(bool in_degrees);

/* The low edge of a tile. */
double web_line(web_axis axis, int64_t tile);

/* At least one tile, and all that hold a position from `low` to `high`, with one to spare on each
 * side. They lie on the map, unless `wraps` lets them run up to two turns beyond it. */
web_range web_tiles_between(web_axis axis, double low, double high, bool wraps);

/* The axis of a grid over those tiles. `lines` has room for one more line than there are tiles. */
simdclip_axis web_grid_axis(web_axis axis, web_range tiles, double buffer, double *lines);

#endif
