/* The outline of a window is its true boundary, as closed rings that touch only at vertices.
 *
 * A polygon window may have parts that overlap and rings that cross, so its edges are not all
 * boundary. Its outline is the boundary of the union of its parts. Where two of its edges cross,
 * the outline has a rounded vertex, and a note that keeps the two exact lines, so that later tests
 * are still exact. */
#ifndef SC_OVERLAY_WINDOWS_OUTLINE_H
#define SC_OVERLAY_WINDOWS_OUTLINE_H

#include "dispatch/dispatch.h"
#include "index/item_tree.h"
#include "overlay/runs.h"

/* The exact geometry of a vertex and the edge that leaves it, for an edge that met another edge of
 * the window. */
typedef struct sc_outline_note {
    sc_line lines[2]; /* the edge lies on the first */
    bool rounded;     /* whether the vertex stands for the point where the two cross */
} sc_outline_note;

typedef struct sc_outline {
    const double *points;        /* x and y; each ring repeats its first vertex */
    const uint32_t *ring_starts; /* one more than there are rings */
    bool is_rect;
    /* The rest is for a polygon. */
    const sc_outline_note *const *notes; /* for each vertex, most of them NULL; or NULL for all */
    /* For each ring, a tree of boxes over its edges. Only the edges of a leaf are sure to be
     * consecutive; see sc_regroup_ring. */
    const sc_run *const *runs;
    sc_item_tree rings; /* of the rings' boxes */
    double tolerance;   /* the most that a vertex was rounded by */
} sc_outline;

static inline const double *sc_outline_point(const sc_outline *outline, size_t vertex) {
    return outline->points + 2 * vertex;
}

static inline const sc_outline_note *sc_outline_note_at(const sc_outline *outline, size_t vertex) {
    return outline->notes ? outline->notes[vertex] : NULL;
}

/* Two points of an edge's true line, as x0, y0, x1, y1, in the edge's direction. */
static inline const double *sc_outline_line(const sc_outline *outline, size_t edge) {
    const sc_outline_note *note = sc_outline_note_at(outline, edge);
    return note ? (const double *)note->lines : sc_outline_point(outline, edge);
}

/* The outline of the call's polygon. The first call to need it makes it, and the polygon keeps it.
 * NULL if memory ran out or the call was stopped; the next call then starts afresh. */
const sc_outline *sc_outline_of(const sc_call *call, sc_leaf_bounds *bounds);

#endif
