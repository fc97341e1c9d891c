/* Tells whether a polygon window contains a point in O(log^2 n) time, however many edges a ray from
 * that point would cross. It indexes the window's true boundary, as a sweep has traced it. */
#ifndef SC_OVERLAY_WINDOWS_POINT_LOCATION_H
#define SC_OVERLAY_WINDOWS_POINT_LOCATION_H

#include "core/arena.h"
#include "fill_sweep.h"
#include "window/polygon/locator.h"

/* Builds the index in the arena, in O(n log n) time and memory. It keeps no pointer to the
 * boundary or the edges, and leaves `index` alone if the boundary is empty. False if memory ran out
 * or the call was stopped. */
bool sc_index_boundary(const sc_traced_boundary *traced, const sc_line *edges, sc_task *task,
                       sc_arena *arena, sc_point_index *index);

#endif
