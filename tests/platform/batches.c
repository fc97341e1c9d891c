#include "batches.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    DOUBLES = 1 << SIMDCLIP_F64,
    FLOATS = DOUBLES | 1 << SIMDCLIP_F32,
    INTEGERS = 1 << SIMDCLIP_I32,

    RECTANGLES = 1 << RECTANGLE,
    CONVEX = RECTANGLES | 1 << HEXAGON | 1 << ROUND,
    CONCAVE = 1 << STAR | 1 << ISLANDS,
    GRIDS = 1 << TILES | 1 << BUFFERED,
    VOLUMES = 1 << PYRAMID | 1 << FRUSTUM_GL | 1 << FRUSTUM_ZERO_TO_ONE,
    PLANAR = CONVEX | CONCAVE | GRIDS
};

/* The hashes are those of x86-64 Linux, where the other tests check these calls against the oracle.
 * One changes only with its batch's input, or with a result that the contract leaves open. */
const batch batches[] = {
    {"segments, convex windows", hash_segments, FLOATS, CONVEX, 0x4632dd8b3e5edd07},
    {"segments, concave windows", hash_segments, FLOATS, CONCAVE, 0x3b74b4674eef137d},
    {"segments, grids", hash_segments, FLOATS, GRIDS, 0xa18c06f5a16a92f5},
    {"segments, volumes", hash_segments, FLOATS, VOLUMES, 0xf8d41dd5a7c7b443},
    {"integer segments", hash_segments, INTEGERS, RECTANGLES, 0x08bbb5dd79da8728},
    {"infinite lines", hash_infinite_lines, FLOATS, CONVEX, 0x3afbe5946c552208},
    {"single segments", hash_single_segments, FLOATS, CONVEX | VOLUMES, 0xb1be8a5a6f2ac2db},
    {"single integer segments", hash_single_segments, INTEGERS, RECTANGLES, 0x0cf09a6b55235abc},
    {"named algorithms", hash_named_algorithms, FLOATS, CONVEX | CONCAVE | 1 << PYRAMID,
     0x813dc8d34377e1d4},
    {"polylines", hash_polylines, FLOATS, PLANAR, 0x4bdc7e080b6f4290},
    {"segments, box", hash_segments, FLOATS, 1 << BOX, 0x670e690fe869beca},
    {"polylines, volumes", hash_polylines, FLOATS, VOLUMES | 1 << BOX, 0xa874d30a7b319818},
    {"index buffers", hash_indexed_segments, FLOATS, 1 << HEXAGON | 1 << STAR | 1 << FRUSTUM_GL,
     0xf6bd6d0f621a0fcd},
    {"segments, zones", hash_segments, FLOATS, 1 << DISTRICTS, 0x28cc654c22824293},
    {"polylines, zones", hash_polylines, FLOATS, 1 << DISTRICTS, 0xa748e5be5e9c792f},
    {"prepared lines", hash_prepared_lines, FLOATS, RECTANGLES | CONCAVE | GRIDS | 1 << DISTRICTS,
     0x418f876dea710a87},
    {"the lines of grids", hash_grid_lines, FLOATS, RECTANGLES, 0xc412dd1f5ebf4f3a},
    {"prepared areas", hash_prepared_areas, FLOATS,
     1 << HEXAGON | 1 << ISLANDS | 1 << TILES | 1 << DISTRICTS, 0x7ea20c78d8663c45},
    {"areas", hash_areas, FLOATS, RECTANGLES | 1 << HEXAGON | CONCAVE | GRIDS | 1 << DISTRICTS,
     0x49fba49090c470c5},
    {"WKB lines", hash_wkb, DOUBLES, RECTANGLES | 1 << ISLANDS | 1 << TILES, 0x2e96c6aa66d6b44e},
};
const size_t batch_count = COUNT_OF(batches);

/* The first is plain, and against a rectangle long enough to be shared among threads. The others
 * are far from the origin, so large that products overflow, and so small that they underflow. */
static const struct {
    size_t count;
    double offset, scales[3]; /* by type */
} placements[] = {{17000, 0, {1, 1, 1}},
                  {300, 5e6, {1000, 0x1p18, 1000}},
                  {40, 0, {0x1p600, 0x1p70, 0x1p28}},
                  {40, 0, {0x1p-1030, 0x1p-128, 3}}};

uint64_t hash_batch(const batch *kind, simdclip_isa isa, uint32_t threads) {
    sample s = {.options = {.isa = isa, .threads = threads}, .random = 1};
    for (s.type = SIMDCLIP_F64; s.type <= SIMDCLIP_I32; s.type++) {
        for (window_kind shape = 0; kind->types >> s.type & 1 && kind->windows >> shape; shape++) {
            for (size_t i = 0; kind->windows >> shape & 1 && i < COUNT_OF(placements); i++) {
                s.count = placements[i].count / (i == 0 && shape != RECTANGLE ? 20 : 1);
                s.offset = axes_of(shape) == 2 ? placements[i].offset : 0;
                s.scale = placements[i].scales[s.type];
                simdclip_window window = make_window(&s, shape);
                kind->calls(&s, &window, axes_of(shape));
                free_window(&window);
            }
        }
    }
    if (s.results < 1000) {
        printf("%s: only %d results, too few to show anything\n", kind->name, (int)s.results);
        exit(1);
    }
    return s.hash;
}

bool next_isa(simdclip_isa *isa) {
    while (simdclip_isa_name(++*isa)) {
        if (simdclip_isa_resolve(*isa, NULL, NULL) == SIMDCLIP_OK) {
            return true;
        }
    }
    return false;
}
