/* A window, both as the library takes it and in the plain terms that the oracle reads. */
#ifndef TEST_SCENE_H
#define TEST_SCENE_H

#include "answer.h"

enum { MOST_GRID_LINES = 16 };

typedef struct scene {
    simdclip_type type;
    simdclip_window window;
    answer rings; /* a piece's source is its part; the first vertex is not repeated */
    size_t cells[2];
    double lines[2][MOST_GRID_LINES], buffer;
} scene;

/* The nearest value of the type; for i32, within its range. */
double snap(simdclip_type type, double value);

scene rect_scene(simdclip_type type, double xmin, double ymin, double xmax, double ymax);
scene volume_scene(simdclip_type type, simdclip_shape shape);

/* Takes over the rings, and snaps them. */
scene polygon_scene(simdclip_type type, answer rings);

/* Rings as "x y x y ...", with ',' before another ring of a part and ';' before another part.
 * Each number becomes offset + scale * number. */
answer parse_rings(const char *text, double scale, double offset);
answer regular_ring(size_t corners, double radius);

/* Axes of under MOST_GRID_LINES cells, with one buffer. */
scene grid_scene(simdclip_type type, simdclip_axis x, simdclip_axis y);

size_t scene_dimensions(const scene *s);
void free_scene(scene *s);

#endif
