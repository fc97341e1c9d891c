/* A growing list of segments, laid out like a renderer's vertex buffer. */
#ifndef VIEW_SEGMENTS_H
#define VIEW_SEGMENTS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct point {
    double x, y;
} point;

typedef struct segment {
    point start, end;
} segment;

typedef struct box {
    point low, high;
} box;

typedef struct segment_list {
    segment *items;
    size_t count, capacity;
} segment_list;

/* Makes room for at least `capacity`. False, with the list as it was, when memory runs out. */
bool segments_reserve(segment_list *list, size_t capacity);
void segments_release(segment_list *list);

/* Replaces the list with random segments in `area`: the more, the shorter, so that the picture
 * stays readable. False, with the list as it was, when memory runs out. */
bool segments_scatter(segment_list *list, size_t count, box area);

#endif
