/* A prepared layer: the caller's arrays, a tree over the boxes of its features, and boxes over the
 * runs of its long lines or rings. */
#ifndef SC_CLIP_PREPARED_LAYER_H
#define SC_CLIP_PREPARED_LAYER_H

#include "core/list.h"
#include "dispatch/dispatch.h"
#include "index/box_tree.h"
#include "index/run_boxes.h"
#include "window/classify_box.h"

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
};

/* Features [first, past), which are all inside or else all undecided. */
typedef struct sc_span {
    uint32_t first, past;
    bool inside;
} sc_span;

/* The features of a layer that one call must look at. All others are outside its window. */
typedef struct sc_selection {
    const simdclip_layer *layer;
    sc_list spans; /* in rising order */
    sc_span first_spans[64];
} sc_selection;

/* Fails unless the layer holds this geometry in this type. */
simdclip_status sc_check_layer(const simdclip_layer *layer, simdclip_type type,
                               sc_geometry geometry, simdclip_result *result);

/* The window must be in the plane. False if memory ran out; free the spans either way. */
bool sc_layer_select(const simdclip_layer *layer, const sc_call *call, sc_selection *selection);

/* Whether the call has threads, and enough to read for them to pay. */
bool sc_selection_needs_threads(const sc_selection *selection, const sc_call *call,
                                size_t (*first_vertex)(const void *input, size_t feature),
                                const void *input);

/* The next stretch of features from `first`, up to `past`, that share a placement. `next` is the
 * caller's place among the spans, and starts as SIZE_MAX. Returns the end of the stretch. */
size_t sc_selection_next(const sc_selection *selection, size_t *next, size_t first, size_t past,
                         sc_placement *placement);

#endif
