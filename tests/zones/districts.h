/* Sets of zones for the tests, and lines that wander over them. */
#ifndef TEST_DISTRICTS_H
#define TEST_DISTRICTS_H

#include "support/windows.h"

/* Zone i is the polygon scene members[i], or is empty if that is zeroed. */
typedef struct districts {
    scene all;
    scene *members;
    size_t count;
} districts;

/* Every polygon of the other tests, so they overlap; an empty zone; one of scattered parts. */
districts overlapping_districts(simdclip_type type, placement place);

/* Triangles and quadrilaterals with whole-numbered corners, which tile the square of this reach. */
districts tiling_districts(simdclip_type type, int reach);

/* Nested bands and slanted strips, whose boxes overlap so much that they are indexed by trapezoids.
 * Among them are a zone of no area, one of two parts, and one that is not thin. */
districts thin_districts(simdclip_type type, placement place);

void free_districts(districts *d);

/* The zones of overlapping_districts as a family of one window. */
extern const window_family zone_sets;

/* Adds a walk of short steps from a point within 6 of the origin. It may end where it began. */
void add_walk(answer *input, simdclip_type type, placement place, size_t length, double step);

#endif
