/* Lines, or the rings of polygons, in the library's layout: a file's, or the pieces of a clip. */
#ifndef VIEW_PATHS_H
#define VIEW_PATHS_H

#include "segments.h"

#include <stdint.h>

/* Starts zeroed. Each array grows as needed, and running out of memory ends the program. */
typedef struct path_list {
    point *vertices;
    int64_t *offsets;       /* path i is vertices [offsets[i], offsets[i + 1]) */
    int64_t *part_offsets;  /* polygon i is paths [part_offsets[i], part_offsets[i + 1]) */
    int64_t *piece_offsets; /* of clipped areas: piece i is these polygons */
    size_t *source;         /* of each piece, which is empty if it is all of that input */
    size_t vertex_count, count, part_count, piece_count;
    size_t vertex_capacity, capacity, part_capacity, piece_capacity;
} path_list;

void paths_reserve(path_list *list, size_t vertices, size_t paths, size_t parts, size_t pieces);
void paths_release(path_list *list);

/* Appends a path from the x and y of vertices that have more numbers. */
void paths_add(path_list *list, const double *coordinates, size_t count, size_t dimensions,
               bool starts_part);

/* Each passes over what is not finite. The second returns false when memory runs out. */
void paths_widen_bounds(const path_list *list, box *bounds);
bool paths_add_segments(const path_list *list, segment_list *segments);

#endif
