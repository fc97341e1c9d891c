#include "outline.h"

const char *const outline_names[OUTLINE_SHAPES] = {"rect", "convex", "concave"};

/* In eighths of the box: a rectangle, a hexagon, and a star with a hole. */
static const outline patterns[OUTLINE_SHAPES] = {
    {{{0, 0}, {8, 0}, {8, 8}, {0, 8}}, {0, 4}, 1},
    {{{2, 0}, {6, 0}, {8, 4}, {6, 8}, {2, 8}, {0, 4}}, {0, 6}, 1},
    {{{1.5, 0},
      {4, 1.25},
      {6.5, 0},
      {6.25, 3},
      {8, 5},
      {5.5, 5.75},
      {4, 8},
      {2.5, 5.75},
      {0, 5},
      {1.75, 3},
      {4, 2.75},
      {4.75, 3.75},
      {4, 4.75},
      {3.25, 3.75}},
     {0, 10, 14},
     2},
};

outline outline_in_box(outline_shape shape, box frame) {
    outline fitted = patterns[shape];
    for (int64_t i = 0; i < fitted.ring_offsets[fitted.ring_count]; i++) {
        point *vertex = &fitted.vertices[i];
        vertex->x = frame.low.x + vertex->x / 8 * (frame.high.x - frame.low.x);
        vertex->y = frame.low.y + vertex->y / 8 * (frame.high.y - frame.low.y);
    }
    return fitted;
}
