/* Builds the tree of boxes over a long ring (see runs.h) without reading the vertices that are far
 * from the window. This is possible for a prepared layer, which is input that was indexed in
 * advance and already has boxes over sections of its rings.
 *
 * The tree has the shape that sc_run_build gives it, so the result has the same bits. But a section
 * that is far from the window is left as a leaf, however long it is, with a box that may be too
 * large. That is safe as long as only the inside is kept, since no step then looks into a run that
 * misses the window. */
#ifndef SC_OVERLAY_KNOWN_RUNS_H
#define SC_OVERLAY_KNOWN_RUNS_H

#include "index/run_boxes.h"
#include "work.h"

/* The ring is vertices [first, last] of the layer, and starts at `vertices`. NULL if a position is
 * not finite, or if memory ran out. */
const sc_run *sc_run_build_known(sc_area_work *work, const double *vertices, size_t first,
                                 size_t last);

#endif
