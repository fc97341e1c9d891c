#include "web_tiles.h"

#include <math.h>

static const double PI = 3.14159265358979323846;

double web_half_width(bool in_degrees) { return in_degrees ? 180 : 20037508.342789244; }

double web_line(web_axis axis, int64_t tile) {
    double share = ldexp((double)tile, 1 - axis.zoom) - 1; /* exact; the map runs from -1 to 1 */
    return axis.is_y && axis.in_degrees ? atan(sinh(PI * share)) * (180 / PI)
                                        : share * web_half_width(axis.in_degrees);
}

static double tile_at(web_axis axis, double position) {
    double share = axis.is_y && axis.in_degrees
                       ? asinh(tan(fmax(-89, fmin(position, 89)) * (PI / 180))) / PI
                       : position / web_half_width(axis.in_degrees);
    return floor(ldexp(share + 1, axis.zoom - 1));
}

web_range web_tiles_between(web_axis axis, double low, double high, bool wraps) {
    double count = ldexp(1, axis.zoom);
    if (!wraps && !(axis.is_y && axis.in_degrees)) {
        return (web_range){0, (int64_t)count}; /* evenly spaced lines cost nothing */
    }
    double least = wraps ? -2 * count : 0;
    double most = wraps ? 3 * count : count;
    double first = fmin(fmax(tile_at(axis, low) - 1, least), most - 1);
    double end = fmax(fmin(tile_at(axis, high) + 2, most), first + 1);
    return (web_range){(int64_t)first, (int64_t)end};
}

simdclip_axis web_grid_axis(web_axis axis, web_range tiles, double buffer, double *lines) {
    simdclip_axis result = {.cell_count = (size_t)(tiles.end - tiles.first),
                            .origin = web_line(axis, tiles.first),
                            .size = ldexp(web_half_width(axis.in_degrees), 1 - axis.zoom),
                            .buffer = buffer};
    /* Evenly spaced lines are faster, and have the same bits if their origin is exact. */
    if (axis.in_degrees ? !axis.is_y : tiles.first == 0) {
        return result;
    }
    for (size_t i = 0; i <= result.cell_count; i++) {
        lines[i] = web_line(axis, tiles.first + (int64_t)i);
    }
    result.lines = lines;
    return result;
}
