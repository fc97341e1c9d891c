/* Clips areas one after another, and appends their pieces to an output. */
#ifndef SC_AREA_BATCH_H
#define SC_AREA_BATCH_H

#include "core/real.h"
#include "dispatch/dispatch.h"

typedef SC_TYPED(simdclip_areas) sc_areas;
typedef SC_TYPED(simdclip_area_output) sc_area_output;

/* The counts run on past the output's capacities; nothing is written there. */
typedef struct sc_area_counts {
    size_t pieces, parts, rings, vertices, invalid;
} sc_area_counts;

/* Starts zeroed but for the first three members, which may be changed between calls. Element 0 of
 * each array of offsets is left to the caller. Needs the default floating-point mode. */
typedef struct sc_area_batch {
    const sc_call *call;
    sc_areas input; /* as sc_check_areas leaves it */
    sc_area_output output;
    sc_area_counts counts;
    struct sc_area_work *work; /* memory that is kept from one area to the next */
    size_t loaded;             /* the area that it holds */
    bool lost_a_part;          /* of that area */
    uint64_t cell;             /* the zone that is being clipped to, or 0 */
    /* If the input is a prepared layer; the second only if that has a long ring. */
    const struct sc_selection *selection;
    const struct sc_run_boxes *runs;
} sc_area_batch;

/* Checks the buffers and offsets. Sets the input's `dimensions` and `count` where they are implied.
 */
simdclip_status SC_TYPED(sc_check_areas)(sc_areas *input, const sc_area_output *output,
                                         simdclip_result *result);

/* Clips areas [first, past). False if memory ran out. */
bool SC_TYPED(sc_area_batch_clip)(sc_area_batch *batch, size_t first, size_t past);

/* The same for a window of zones, and for the batch's selection. */
bool SC_TYPED(sc_area_batch_split)(sc_area_batch *batch, size_t first, size_t past);
bool SC_TYPED(sc_area_batch_clip_selected)(sc_area_batch *batch, size_t first, size_t past);

/* The steps for one area. Its box; false if a position is not finite. */
bool SC_TYPED(sc_area_batch_bound)(const sc_area_batch *batch, size_t area, sc_box *box);
/* Appends it as a piece that is not cut. */
void SC_TYPED(sc_area_batch_keep_whole)(sc_area_batch *batch, size_t area, uint64_t place);
/* Reads it, counts its parts that are not finite, and bounds the others unless `box` is NULL. Then
 * it can be cut by any windows within the batch's own. Both return false if memory ran out. */
bool SC_TYPED(sc_area_batch_load)(sc_area_batch *batch, size_t area, sc_box *box);
bool SC_TYPED(sc_area_batch_cut)(sc_area_batch *batch, const sc_call *call);

/* The same for SIMDCLIP_SUTHERLAND_HODGMAN. */
bool SC_TYPED(sc_area_batch_clip_rings)(sc_area_batch *batch, size_t first, size_t past);

void SC_TYPED(sc_area_batch_free)(sc_area_batch *batch);

/* Clips all the areas, on the call's threads. False if memory ran out. */
bool SC_TYPED(sc_area_batch_clip_all)(sc_area_batch *batch);

/* The same for an input that is the layer's. */
bool SC_TYPED(sc_area_batch_clip_layer)(sc_area_batch *batch, const simdclip_layer *layer);

/* Copies the counts to the result, and fails if they do not fit the output. */
simdclip_status SC_TYPED(sc_area_batch_report)(const sc_area_batch *batch, simdclip_result *result);

static inline size_t sc_first_part(const sc_areas *input, size_t area) {
    return input->offsets ? (size_t)input->offsets[area] : area;
}

static inline size_t sc_first_vertex(const sc_areas *input, size_t area) {
    return (size_t)input->ring_offsets[input->part_offsets[sc_first_part(input, area)]];
}

static inline bool sc_area_counts_fit(const sc_area_counts *counts, const sc_area_output *output) {
    return counts->pieces <= output->capacity && counts->parts <= output->part_capacity &&
           counts->rings <= output->ring_capacity && counts->vertices <= output->vertex_capacity;
}

#endif
