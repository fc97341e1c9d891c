/* What the files of the area driver share. An "area" is a filled multipolygon: parts, each a shell
 * and its holes. Most are copied or dropped by their boxes (block.h). Of the rest, small ones take
 * a fast route (small.h), and the polygon engine cuts the others.
 *
 * A piece's "place" is SC_INSIDE, SC_OUTSIDE or the number of a grid's cell. */
#ifndef SC_CLIP_AREAS_BATCH_H
#define SC_CLIP_AREAS_BATCH_H

#include "core/real.h"
#include "dispatch/dispatch.h"
#include "output/output.h"

typedef SC_TYPED(simdclip_areas) sc_areas;

/* One thread's work on a call. It starts zeroed, but for the first five members. */
typedef struct sc_area_batch {
    sc_areas input; /* as sc_check_areas leaves it */
    /* If the input is a prepared layer: the areas that the window meets, and the boxes over the
     * runs of its long rings, if it has any. */
    const struct sc_selection *selection;
    const struct sc_run_boxes *runs;
    const sc_call *call;
    sc_output *output;

    struct sc_area_work *work;  /* the engine's memory, which is kept from one area to the next */
    struct sc_small_set *small; /* that of the fast route for small shapes, once it is needed */
    size_t loaded;              /* the area that the engine holds */
    bool lost_a_part; /* whether the engine lacks a part of it, so that it cannot be whole */
    uint64_t cell;    /* the zone that is being clipped to, or 0 */
} sc_area_batch;

/* Checks the arrays and offsets. Sets the input's `dimensions` and `count` where they are implied.
 */
simdclip_status SC_TYPED(sc_check_areas)(sc_areas *input, simdclip_result *result);

/* Checks that no area would give too many pieces on the call's grid, if it has one. */
simdclip_status SC_TYPED(sc_check_area_limit)(const sc_areas *input, const sc_call *call,
                                              simdclip_result *result);

/* The `clip` of an sc_items, whose input is a batch with its first three members set. */
bool SC_TYPED(sc_clip_area_range)(const void *shared, const sc_call *call, size_t first,
                                  size_t past, sc_output *output);

/* Each clips areas [first, past), and returns false if memory ran out or the call was stopped. The
 * first takes any call, and hands zones and Sutherland and Hodgman's algorithm to the next two. The
 * last is for a batch with a selection. */
bool SC_TYPED(sc_area_batch_clip)(sc_area_batch *batch, size_t first, size_t past);
bool SC_TYPED(sc_area_batch_split)(sc_area_batch *batch, size_t first, size_t past);
bool SC_TYPED(sc_area_batch_clip_rings)(sc_area_batch *batch, size_t first, size_t past);
bool SC_TYPED(sc_area_batch_clip_selected)(sc_area_batch *batch, size_t first, size_t past);

/* The rest are the steps for one area. This finds its box; false if a position is not finite. */
bool SC_TYPED(sc_area_batch_bound)(const sc_area_batch *batch, size_t area, sc_box *box);

/* Appends it to the output as a piece that is not cut. */
void SC_TYPED(sc_area_batch_keep_whole)(sc_area_batch *batch, size_t area, uint64_t place);

/* Gives it to the engine, counts its parts that are not finite, and bounds the others unless `box`
 * is NULL. After that it can be cut by any number of windows. False if memory ran out. */
bool SC_TYPED(sc_area_batch_load)(sc_area_batch *batch, size_t area, sc_box *box);
bool SC_TYPED(sc_area_batch_cut)(sc_area_batch *batch, const sc_call *call);

static inline const real *sc_areas_vertex(const sc_areas *input, size_t number) {
    return input->coordinates + number * input->dimensions;
}

static inline size_t sc_first_part(const sc_areas *input, size_t area) {
    return input->offsets ? (size_t)input->offsets[area] : area;
}

static inline size_t sc_first_vertex(const sc_areas *input, size_t area) {
    return (size_t)input->ring_offsets[input->part_offsets[sc_first_part(input, area)]];
}

#endif
