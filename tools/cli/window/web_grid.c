#include "web_grid.h"

#include "extent.h"

#include <math.h>
#include <stdlib.h>

static bool wraps(const web_grid *self, extent box) {
    double half_width = web_half_width(self->axes[0].in_degrees);
    return box.low[0] < -half_width || box.high[0] > half_width;
}

/* With room to spare on each side that grows, so that a layer needs few grids. */
static web_range grown(web_range held, web_range needed, web_range most) {
    int64_t spare = held.end - held.first;
    web_range range = {needed.first < held.first ? needed.first - spare : held.first,
                       needed.end > held.end ? needed.end + spare : held.end};
    range.first = range.first < most.first ? most.first : range.first;
    range.end = range.end > most.end ? most.end : range.end;
    return range.end - range.first <= SIMDCLIP_MAX_AXIS_CELLS ? range : needed;
}

static simdclip_status cover(web_grid *self, web_patch *patch, extent box,
                             simdclip_result *result) {
    bool is_enough = patch->grid != NULL;
    for (size_t i = 0; i < 2; i++) {
        bool beyond = i == 0 && patch == &self->wrapping;
        web_range needed = web_tiles_between(self->axes[i], box.low[i] - self->buffers[i],
                                             box.high[i] + self->buffers[i], beyond);
        web_range *held = &patch->tiles[i];
        is_enough = is_enough && needed.first >= held->first && needed.end <= held->end;
        web_range most = web_tiles_between(self->axes[i], -INFINITY, INFINITY, beyond);
        *held = patch->grid ? grown(*held, needed, most) : needed;
    }
    if (is_enough) {
        return SIMDCLIP_OK;
    }
    simdclip_axis axes[2];
    double *lines[2];
    for (size_t i = 0; i < 2; i++) {
        web_range tiles = patch->tiles[i];
        lines[i] = resize(NULL, (size_t)(tiles.end - tiles.first) + 1, sizeof(double));
        axes[i] = web_grid_axis(self->axes[i], tiles, self->buffers[i], lines[i]);
    }
    simdclip_grid_destroy(patch->grid);
    simdclip_status status =
        simdclip_grid_create(self->type, &axes[0], &axes[1], &patch->grid, result);
    free(lines[0]);
    free(lines[1]);
    return status;
}

simdclip_status web_grid_fit(web_grid *self, const batch *lines, size_t first, size_t *last,
                             simdclip_result *result) {
    extent box = extent_of_features(lines, first, *last);
    if (wraps(self, box)) {
        box = extent_of_features(lines, first, first + 1);
        size_t end = first + 1;
        for (; end < *last; end++) {
            extent next = extent_of_features(lines, end, end + 1);
            if (wraps(self, next) != wraps(self, box)) {
                break;
            }
            box = extent_union(box, next);
        }
        *last = end;
    }
    web_patch *patch = wraps(self, box) ? &self->wrapping : &self->on_map;
    self->current = patch;
    if (extent_is_empty(box)) {
        /* Any grid will do, and it must not count as a place where the layer has data. */
        self->current = patch = &self->unused;
        box = (extent){{0, 0}, {0, 0}};
    }
    return cover(self, patch, box, result);
}

/* By the shoelace formula, with y kept within the map's top and bottom. */
static double ring_area(const batch *lines, size_t ring, double top) {
    const double *start = lines->coordinates + (size_t)lines->offsets[ring] * lines->dimensions;
    double twice = 0;
    for (int64_t i = lines->offsets[ring]; i + 1 < lines->offsets[ring + 1]; i++) {
        const double *a = lines->coordinates + (size_t)i * lines->dimensions;
        const double *b = a + lines->dimensions;
        twice += (a[0] + b[0] - 2 * start[0]) *
                 (fmax(fmin(b[1], top), -top) - fmax(fmin(a[1], top), -top));
    }
    return fabs(twice) / 2;
}

static double feature_area(const batch *lines, const feature *item, double top) {
    double area = 0;
    for (size_t part = item->first_part; part < item->first_part + item->part_count; part++) {
        if (part_is_ring(lines->kinds[part])) {
            area += (lines->kinds[part] == PART_SHELL ? 1 : -1) * ring_area(lines, part, top);
        }
    }
    return area;
}

size_t web_grid_first_far_over_limit(const web_grid *self, const batch *lines) {
    enum { LOWEST_SLOW_ZOOM = 21, MARGIN = 16 };
    web_axis y = self->axes[1];
    if (y.zoom < LOWEST_SLOW_ZOOM || !y.in_degrees) {
        return lines->feature_count;
    }
    /* No tile is taller than it is wide. */
    double width = ldexp(web_half_width(true), 1 - y.zoom);
    double most = MARGIN * (double)SIMDCLIP_MAX_INPUT_PIECES * width * width;
    double top = web_line(y, (int64_t)1 << y.zoom);
    for (size_t i = 0; i < lines->feature_count; i++) {
        double area = feature_area(lines, &lines->features[i], top);
        if (isfinite(area) && area > most && !wraps(self, extent_of_features(lines, i, i + 1))) {
            return i;
        }
    }
    return lines->feature_count;
}

void web_grid_tile(const web_grid *self, uint64_t cell, uint64_t *tile_column, uint64_t *tile_row) {
    const web_range *tiles = self->current->tiles;
    uint64_t columns = (uint64_t)(tiles[0].end - tiles[0].first);
    uint64_t count = (uint64_t)1 << self->axes[0].zoom;
    *tile_column = ((uint64_t)tiles[0].first + cell % columns) % count;
    *tile_row = count - 1 - ((uint64_t)tiles[1].first + cell / columns);
}

void web_grid_free(web_grid *self) {
    simdclip_grid_destroy(self->on_map.grid);
    simdclip_grid_destroy(self->wrapping.grid);
    simdclip_grid_destroy(self->unused.grid);
}
