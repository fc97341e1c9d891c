/* A polygon window is the union of its parts, each filled by the even-odd rule. Parts may overlap
 * and rings may cross, so some sections of its edges are not boundary at all. This finds the
 * sections that are, which have the window on exactly one side. outline.c joins them into rings. */
#ifndef SC_OVERLAY_WINDOWS_RESOLVE_H
#define SC_OVERLAY_WINDOWS_RESOLVE_H

#include "core/list.h"
#include "dispatch/dispatch.h"
#include "overlay/runs.h"

typedef struct sc_path_end {
    double at[2];
    const double *crossed; /* if `at` is rounded: the edge, as x0, y0, x1, y1, that crosses there */
} sc_path_end;

/* A section of the boundary: either consecutive whole edges that meet no others, or a section of
 * one edge that does. */
typedef struct sc_path {
    const double *first; /* x and y of its edges' vertices */
    uint32_t edges;
    bool meets_others;
    sc_path_end end[2];
} sc_path;

/* Appends the paths of the call's polygon to the list, in the order of its edges. They point into
 * the arena. False if memory ran out or the call was stopped. */
bool sc_resolve(const sc_call *call, sc_leaf_bounds *bounds, sc_arena *arena, sc_list *paths);

#endif
