/* Builds the runs of a long ring of a prepared layer without reading what is far from the window.
 *
 * The tree has the shape that sc_run_build gives it, so the answer has the same bits. But a far run
 * is left as a leaf, however long it is, with a box that may be too large. Nothing looks into a run
 * that keeps clear of the window, as long as only the inside is kept. */
#ifndef SC_OVERLAY_KNOWN_RUNS_H
#define SC_OVERLAY_KNOWN_RUNS_H

#include "index/run_boxes.h"
#include "work.h"

/* The ring is vertices [first, last] of the layer, and starts at `vertices`. NULL if a position is
 * not finite, or if memory ran out. */
const sc_run *sc_run_build_known(sc_area_work *work, const double *vertices, size_t first,
                                 size_t last);

#endif
