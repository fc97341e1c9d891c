/* A file's lines, or the rings of its polygons, in the library's layout. */
#ifndef VIEW_PATHS_H
#define VIEW_PATHS_H

#include "segments.h"

#include <simdclip/simdclip.h>

/* Starts zeroed. Each array grows as needed, and running out of memory ends the program. */
typedef struct path_list {
    point *vertices;
    int64_t *offsets;      /* path i is vertices [offsets[i], offsets[i + 1]) */
    int64_t *part_offsets; /* polygon i is paths [part_offsets[i], part_offsets[i + 1]) */
    size_t vertex_count, count, part_count;
    size_t vertex_capacity, capacity, part_capacity;
} path_list;

void paths_release(path_list *list);

/* Appends a path from the x and y of vertices that have more numbers. */
void paths_add(path_list *list, const double *coordinates, size_t count, size_t dimensions,
               bool starts_part);

/* Each borrows the list's arrays. In the second, every polygon is an area of its own. */
simdclip_polylines_f64 paths_as_lines(const path_list *list);
simdclip_areas_f64 paths_as_areas(const path_list *list);

/* Each passes over what is not finite. The second returns false when memory runs out. */
void paths_widen_bounds(const path_list *list, box *bounds);
bool paths_add_segments(const path_list *list, segment_list *segments);

#endif
