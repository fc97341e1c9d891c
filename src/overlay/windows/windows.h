/* For each kind of window, finds what it keeps of a part, and adds that share to the piece. */
#ifndef SC_OVERLAY_WINDOWS_WINDOWS_H
#define SC_OVERLAY_WINDOWS_WINDOWS_H

#include "overlay/work.h"

void sc_share_by_rect(sc_area_work *work, uint32_t part, const sc_box *rect, bool inside);

/* Some of a ring. */
typedef struct sc_ring_run {
    const sc_run *run;
    uint32_t ring;
} sc_ring_run;

/* The inside of a rectangle, given the runs that meet it, in order, and whether the part covers its
 * low corner, nudged outwards. */
void sc_share_by_cell(sc_area_work *work, uint32_t part, const sc_box *rect,
                      const sc_ring_run *runs, size_t count, bool corner_covered);

/* Whether a part covers the probe. Looks at each of its rings. */
bool sc_part_covers(const sc_area_work *work, const sc_part *part, const sc_probe *probe);

void sc_share_by_polygon(sc_area_work *work, uint32_t part, bool inside);

/* Makes and finishes all the pieces. */
void sc_clip_to_grid(sc_area_work *work);

#endif
