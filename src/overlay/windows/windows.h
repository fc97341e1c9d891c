/* The first step of clipping an area, for each kind of window. Each function finds what the window
 * keeps of one part (a shell with its holes), and adds the resulting loops to the piece, which is
 * the multipolygon that is being assembled (piece.h). `inside` says which side of the window is
 * kept. */
#ifndef SC_OVERLAY_WINDOWS_WINDOWS_H
#define SC_OVERLAY_WINDOWS_WINDOWS_H

#include "overlay/work.h"

void sc_clip_part_to_rect(sc_area_work *work, uint32_t part, const sc_box *rect, bool inside);

/* Consecutive edges of a ring, and the index of that ring. */
typedef struct sc_ring_run {
    const sc_run *run;
    uint32_t ring;
} sc_ring_run;

/* Keeps the inside of a grid cell. The caller gives the runs that meet the cell, in the order of
 * the rings, and whether the part contains the cell's lower left corner when that is perturbed
 * outwards. */
void sc_clip_part_to_cell(sc_area_work *work, uint32_t part, const sc_box *rect,
                          const sc_ring_run *runs, size_t count, bool contains_corner);

/* Whether the part contains the perturbed point, by the even-odd rule. It casts a ray against each
 * ring. */
bool sc_part_contains(const sc_area_work *work, const sc_part *part, const sc_probe *probe);

void sc_clip_part_to_polygon(sc_area_work *work, uint32_t part, bool inside);

/* Clips all the parts to the call's grid, and finishes a piece for each cell, in the order of their
 * numbers. */
void sc_clip_to_grid(sc_area_work *work);

/* Whether the parts together lie in more than SIMDCLIP_MAX_INPUT_PIECES cells of the call's grid.
 */
bool sc_has_too_many_cells(sc_area_work *work);

#endif
