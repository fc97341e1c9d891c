/* The windows that the tests clip against, by number. Free each with free_scene. */
#ifndef TEST_WINDOWS_H
#define TEST_WINDOWS_H

#include "inputs.h"

enum { RECTS = 5, CONVEX_POLYGONS = 7, OTHER_POLYGONS = 7, VOLUMES = 6, GRIDS = 5 };

scene rect_number(simdclip_type type, size_t number, placement place);
scene convex_number(simdclip_type type, size_t number, placement place);
scene polygon_number(simdclip_type type, size_t number, placement place);
scene volume_number(simdclip_type type, size_t number, placement place);
scene grid_number(simdclip_type type, size_t number, placement place);

typedef struct window_family {
    scene (*make)(simdclip_type type, size_t number, placement place);
    size_t count;
    simdclip_type last_type; /* types run from SIMDCLIP_F64 to this */
    bool convex;
} window_family;

extern const window_family rects, convex_polygons, other_polygons, volumes, grids;

/* Calls `check` on each window in each type: first plainly placed, then at every other placement
 * if `everywhere`. */
void for_each_window(const window_family *family, bool everywhere,
                     void (*check)(const scene *s, placement place));

#endif
