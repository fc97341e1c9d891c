/* Finds the edges of a polygon that lie next to a point on its horizontal line, in O(log^2 n) time
 * whatever the polygon's shape. It is a segment tree, and takes O(n log^2 n) time and O(n log n)
 * memory to build. A "slab" is the band between the horizontal lines through two vertices. */
#ifndef SC_OVERLAY_SLABS_H
#define SC_OVERLAY_SLABS_H

#include "runs.h"

typedef struct sc_slabs sc_slabs;

/* Indexes the edges of at least one ring. NULL if memory ran out or the task was stopped. */
const sc_slabs *sc_slabs_build(sc_arena *arena, sc_task *task, const sc_run *const *rings,
                               size_t ring_count);

/* Visits O(log n) edges, each given as a pointer to its first vertex. If no edges cross, these
 * include one through the point if there is any, and otherwise the nearest on its left and right.
 */
void sc_slabs_visit_beside(const sc_slabs *slabs, const double *point,
                           void (*visit)(void *context, const double *edge), void *context);

#endif
