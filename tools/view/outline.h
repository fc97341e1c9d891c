/* The shapes that the window can take, each stretched to fill a box. */
#ifndef VIEW_OUTLINE_H
#define VIEW_OUTLINE_H

#include "segments.h"

#include <stdint.h>

typedef enum outline_shape {
    OUTLINE_RECT,
    OUTLINE_CONVEX,
    OUTLINE_CONCAVE,
    OUTLINE_SHAPES
} outline_shape;

extern const char *const outline_names[OUTLINE_SHAPES];

typedef struct outline {
    point vertices[16];
    int64_t ring_offsets[3];
    size_t ring_count;
} outline;

outline outline_in_box(outline_shape shape, box frame);

#endif
