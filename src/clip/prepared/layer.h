/* A prepared layer is an index over lines or areas (its "features") that are clipped to many
 * windows. It borrows the caller's arrays, and adds a tree over the features' boxes, and boxes over
 * runs of consecutive vertices within long lines or rings. An area of many rings also gets a tree
 * over those. */
#ifndef SC_CLIP_PREPARED_LAYER_H
#define SC_CLIP_PREPARED_LAYER_H

#include "core/list.h"
#include "dispatch/dispatch.h"
#include "index/box_tree.h"
#include "index/run_boxes.h"
#include "output/runner.h"
#include "window/classify_box.h"

/* The first ring of a part that has at least three edges. */
typedef struct sc_shell {
    sc_box box;
    size_t ring; /* counted within the area */
} sc_shell;

/* An area of many rings, all of whose positions are finite. */
typedef struct sc_ringed_area {
    size_t area;
    sc_box box;
    sc_box_tree rings;  /* numbered within the area; those of under three edges are left out */
    sc_shell *shells;   /* for each part */
    size_t shell_count; /* how many parts have one */
    bool is_closed_f64; /* whether the polygon engine can read its rings where they are */
} sc_ringed_area;

struct simdclip_layer {
    simdclip_type type;
    sc_geometry geometry;
    union {
        simdclip_polylines_f32 lines_f32;
        simdclip_polylines_f64 lines_f64;
        simdclip_areas_f32 areas_f32;
        simdclip_areas_f64 areas_f64;
    };
    size_t count;
    /* A feature with a position that is not finite has an infinite box, so that every call meets
     * and counts it. One that can give no piece is left out. */
    sc_box_tree tree;
    sc_run_boxes runs; /* level 0 is NULL if no line or ring is long */
    size_t run_box_count;
    sc_list ringed_areas; /* of sc_ringed_area, in input order */
    size_t ringed_bytes;  /* what those point to */
};

/* Features [first, past), which are all inside or else all undecided. */
typedef struct sc_feature_range {
    uint32_t first, past;
    bool inside;
} sc_feature_range;

/* The features of a layer that one call must look at. All others are outside its window. */
typedef struct sc_selection {
    const simdclip_layer *layer;
    sc_list ranges; /* in rising order */
    sc_feature_range first_ranges[64];
} sc_selection;

/* Fails unless the layer holds this geometry in this type. */
simdclip_status sc_check_layer(const simdclip_layer *layer, simdclip_type type,
                               sc_geometry geometry, simdclip_result *result);

/* As sc_run_items, for items that are the layer's features, and a window in the plane. It first
 * finds the selection, and stores its address in *place, where the items' `clip` is to look for it.
 */
void sc_run_selected(const simdclip_layer *layer, sc_items items, const sc_selection **place,
                     const sc_call *call, sc_output *output);

/* The index of the first range that ends after the feature. */
size_t sc_first_range_past(const sc_selection *selection, size_t feature);

/* Finds the placement of feature `first`, and returns the first feature before `past` whose
 * placement may differ. `next` is the caller's cursor among the ranges, and starts as SIZE_MAX. */
static inline size_t sc_selection_next(const sc_selection *selection, size_t *next, size_t first,
                                       size_t past, sc_placement *placement) {
    *next = *next == SIZE_MAX ? sc_first_range_past(selection, first) : *next;
    *placement = SC_ALL_OUTSIDE;
    if (*next == selection->ranges.count) {
        return past;
    }
    const sc_feature_range *range = (const sc_feature_range *)selection->ranges.items + *next;
    size_t end = range->first;
    if (first >= range->first) {
        *placement = range->inside ? SC_ALL_INSIDE : SC_UNDECIDED;
        end = range->past;
        ++*next;
    }
    return end < past ? end : past;
}

#endif
