/* Gives attributes, such as Z and M, to a point of a part (a shell with its holes) that is no
 * vertex of it. That is needed where a vertex of the window becomes a vertex of the result.
 *
 * The values depend only on the part and the point, so all tiles and zones agree on them:
 * - At a vertex of the part, they are that vertex's.
 * - On an edge, they are interpolated along it and rounded once, as those of a cut are.
 * - Anywhere else, they are interpolated along the horizontal line through the point, between the
 *   nearest edge on its left and the nearest on its right.
 *
 * So they stay within the range of the part's own values, and approach an edge's values as the
 * point approaches that edge. If the part's vertices lie on a plane, so does the point. */
#ifndef SC_OVERLAY_ATTRIBUTES_H
#define SC_OVERLAY_ATTRIBUTES_H

#include "work.h"

/* Describes all the rings of one part, given as for sc_area_add_part. It reads nothing until values
 * are asked for, and the offsets must last until then. NULL if memory ran out. */
sc_surface *sc_surface_create(sc_area_work *work, const int64_t *ring_offsets, size_t ring_count,
                              int64_t origin);

/* Sets the attributes of a point from its x and y. If memory runs out or the call is stopped, the
 * work records that, and the values are of no use. */
void sc_surface_interpolate(sc_area_work *work, sc_surface *surface, double *point);

#endif
