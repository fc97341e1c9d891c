/* The rings of a shape that Shapelib has read. */
#ifndef BENCH_SHAPES_H
#define BENCH_SHAPES_H

#include <shapefil.h>
#include <stdbool.h>

static inline int ring_end(const SHPObject *shape, int ring) {
    return ring + 1 < shape->nParts ? shape->panPartStart[ring + 1] : shape->nVertices;
}

static inline int ring_length(const SHPObject *shape, int ring) {
    return ring_end(shape, ring) - shape->panPartStart[ring];
}

/* A shapefile's holes run counter-clockwise, and here follow their outer ring. */
static inline bool is_hole(const SHPObject *shape, int ring) {
    double twice_area = 0;
    for (int i = shape->panPartStart[ring] + 1; i < ring_end(shape, ring); i++) {
        twice_area += shape->padfX[i - 1] * shape->padfY[i] - shape->padfX[i] * shape->padfY[i - 1];
    }
    return twice_area > 0;
}

#endif
