/* Clips one area that may need a cut. */
#ifndef SC_OVERLAY_AREA_H
#define SC_OVERLAY_AREA_H

#include "work.h"

/* NULL if memory ran out. */
sc_area_work *sc_area_work_create(sc_pool *pool);
void sc_area_work_destroy(sc_area_work *work);

/* Forgets the last area, and takes back the arena. */
void sc_area_begin(sc_area_work *work, const sc_call *call, size_t dimensions);

/* Adds a part whose rings repeat their first vertex. The offsets, less `origin`, count vertices of
 * the work's `coordinates`. False if a position is not finite. */
bool sc_area_add_part(sc_area_work *work, size_t source, const int64_t *ring_offsets,
                      size_t ring_count, int64_t origin);

/* Gives each piece to the work's sink. False if memory ran out or the call was stopped. */
bool sc_area_clip(sc_area_work *work);

#endif
