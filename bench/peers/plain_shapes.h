/* `plain` for small filled shapes: the loops that a programmer writes with no library. Their cuts
 * are not exact, and a concave shape keeps its bridges along the border. */
#ifndef BENCH_PLAIN_SHAPES_H
#define BENCH_PLAIN_SHAPES_H

#include "workloads/drawing.h"

/* One ring for each piece, whose first vertex is not repeated. The arrays must have room. */
typedef struct plain_rings {
    float *xy;
    uint32_t *ends; /* of each ring, in vertices */
    uint32_t *source, *tile;
} plain_rings;

/* Clips to the screen, or into its tiles, and returns the number of rings. */
typedef size_t plain_shape_clipper(const drawing *shapes, bool into_tiles, const plain_rings *out);

/* For each width of vector in bytes. */
plain_shape_clipper clip_shapes_plainly_16, clip_shapes_plainly_32, clip_shapes_plainly_64;

#endif
