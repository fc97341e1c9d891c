/* A polygon window is the union of its parts, each filled by the even-odd rule. Parts may overlap
 * and rings may cross, so some sections of its edges are not boundary at all. This finds the
 * sections that are, which have the window on exactly one side. outline.c joins them into rings. */
#ifndef SC_OVERLAY_WINDOWS_RESOLVE_H
#define SC_OVERLAY_WINDOWS_RESOLVE_H

#include "core/list.h"
#include "dispatch/dispatch.h"
#include "overlay/runs.h"
#include "window/polygon/locator.h"

typedef struct sc_path_end {
    double at[2];
    const double *crossed; /* if `at` is rounded: the edge, as x0, y0, x1, y1, that crosses there */
    /* Shared with the one end that this is to be joined to, and counted from 1. If the ends have
     * not been paired, it is 0 in all of them. */
    uint32_t joint;
} sc_path_end;

/* A section of the boundary: either consecutive whole edges that meet no others, or a section of
 * one edge that does. */
typedef struct sc_path {
    const double *first; /* x and y of its edges' vertices */
    uint32_t edges;
    bool meets_others;
    sc_path_end end[2];
} sc_path;

/* Starts zeroed, but for the arenas. */
typedef struct sc_resolution {
    sc_arena *scratch, *lasting;
    sc_list paths;        /* of sc_path; they point into the scratch arena */
    sc_point_index index; /* in the lasting arena; only a polygon that was swept gets one */
} sc_resolution;

/* Resolves the call's polygon. False if memory ran out or the call was stopped. The list of paths
 * must be freed either way. */
bool sc_resolve(const sc_call *call, sc_leaf_bounds *bounds, sc_resolution *found);

#endif
