/* The entry to the polygon engine, which clips one area (a polygon or multipolygon) to a rectangle,
 * a polygon or a grid. The caller begins an area, adds its parts (each a shell with its holes), and
 * clips it. Each resulting multipolygon, called a piece, goes to a callback. One sc_area_work
 * serves many areas in turn, so that its memory is reused. work.h describes the steps. */
#ifndef SC_OVERLAY_AREA_H
#define SC_OVERLAY_AREA_H

#include "work.h"

/* NULL if memory ran out. */
sc_area_work *sc_area_work_create(sc_pool *pool);
void sc_area_work_destroy(sc_area_work *work);

/* Forgets the previous area, and resets the arena. The caller then sets the work's
 * `coordinates`. */
void sc_area_begin(sc_area_work *work, const sc_call *call, size_t dimensions);

/* Adds a part whose rings repeat their first vertex. `source` is its number within the area. The
 * offsets, less `origin`, count vertices of the work's `coordinates`, and must last as long as the
 * area. Rings with fewer than three edges are left out. If a position is not finite, it adds
 * nothing and returns false. */
bool sc_area_add_part(sc_area_work *work, size_t source, const int64_t *ring_offsets,
                      size_t ring_count, int64_t origin);

/* For a grid. Finds whether the area lies in more than SIMDCLIP_MAX_INPUT_PIECES cells, counted for
 * each part. False if memory ran out or the call was stopped. */
bool sc_area_check_cell_limit(sc_area_work *work, bool *exceeds);

/* Gives each piece to the work's sink. False if memory ran out or the call was stopped. */
bool sc_area_clip(sc_area_work *work);

#endif
