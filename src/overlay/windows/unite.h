/* Finds the boundary of the union of a polygon window's parts by plane sweeps. This is the method
 * for windows whose parts overlap, repeat, nest or share edges, or whose edges lie densely. */
#ifndef SC_OVERLAY_WINDOWS_UNITE_H
#define SC_OVERLAY_WINDOWS_UNITE_H

#include "core/arena.h"
#include "fill_sweep.h"

/* The rings of a window. Each is closed, and no edge has zero length. An edge has the number of its
 * first vertex. The rings of one part are consecutive. */
typedef struct sc_window_rings {
    double *points;   /* x and y */
    int32_t *part;    /* for each edge */
    uint32_t *starts; /* one more than there are rings */
    uint32_t count;
} sc_window_rings;

/* Fills in `traced`, which starts zeroed and must be freed either way. Returns the edges that it
 * refers to, which live in the arena, or NULL if memory ran out or the call was stopped. */
const sc_line *sc_unite_parts(const sc_window_rings *rings, sc_task *task, sc_arena *arena,
                              sc_traced_boundary *traced);

#endif
