/* The box around some vertices. */
#ifndef CLI_WINDOW_EXTENT_H
#define CLI_WINDOW_EXTENT_H

#include "base/batch.h"

#include <math.h>

typedef struct extent {
    double low[2], high[2]; /* x and y */
} extent;

#define EMPTY_EXTENT ((extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

/* Vertices that are not finite are left out. */
extent extent_of_vertices(const double *coordinates, size_t dimensions, int64_t first, int64_t end);
/* Of features [first, last). */
extent extent_of_features(const batch *lines, size_t first, size_t last);
extent extent_union(extent a, extent b);
bool extents_meet(extent a, extent b);

static inline bool extent_is_empty(extent box) { return box.low[0] > box.high[0]; }

#endif
