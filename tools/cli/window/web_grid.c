#include "web_grid.h"

#include "extent.h"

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
