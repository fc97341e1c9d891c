/* Inputs that tempt a clipper into quadratic time. Such a sudden loss of speed is called a cliff
 * here. Each is drawn for a given size, and its vertices and its true result grow in proportion to
 * that size, or more slowly. */
#ifndef BENCH_CLIFFS_H
#define BENCH_CLIFFS_H

#include "areas.h"

/* What to do with the areas and the window's polygons. */
typedef enum cliff_job {
    CLIP_BY_MASK,  /* the polygons are the parts of one mask */
    ERASE_BY_MASK, /* the same, but the outside is kept */
    SPLIT_BY_ZONES,
    CLIP_LAYER_TO_BOXES /* the areas are a prepared layer, and each polygon's box is a window */
} cliff_job;

typedef struct cliff_input {
    area_set areas, window;
} cliff_input;

typedef struct cliff {
    const char *name;
    cliff_job job;
    size_t size; /* the smaller of the two that are timed */
    void (*draw)(cliff_input *input, size_t size);
    size_t parts_per_zone;
} cliff;

extern const cliff cliffs[];
extern const size_t cliff_count;

cliff_input draw_cliff(const cliff *which, size_t size);
void free_cliff_input(cliff_input *input);

#endif
