/* Small filled shapes in f32, as a renderer draws them. Their centres lie up to 300 beyond a
 * screen, so about half of them are on it. */
#ifndef BENCH_DRAWING_H
#define BENCH_DRAWING_H

#include "harness/support.h"

enum { SCREEN_WIDTH = 1920, SCREEN_HEIGHT = 1088, TILE_SIZE = 16 };

typedef enum drawn_kind { DRAWN_TRIANGLES, DRAWN_STROKES, DRAWN_FILLS, DRAWN_KINDS } drawn_kind;

enum { MOST_DRAWN_VERTICES = 64 };

/* Each shape is one ring of `length` vertices, whose first is not repeated. */
typedef struct drawing {
    float *xy;
    size_t count, length;
} drawing;

/* The caller frees `xy`. */
drawing make_drawing(drawn_kind kind, size_t shrink);

#endif
