/* A call of the library on polylines, in either type. */
#ifndef BENCH_POLYLINE_CALL_H
#define BENCH_POLYLINE_CALL_H

#include "limit.h"
#include "workloads/geodata.h"

typedef struct polyline_call {
    simdclip_type type;
    const line_set *lines; /* for its offsets and counts */
    const void *coordinates;
    size_t dimensions;
    simdclip_layer *layer; /* if not NULL, it is clipped in place of those */
    simdclip_options options;
    void *out;
    size_t vertex_capacity, capacity;
    int64_t *offsets; /* followed, in one block of `piece_bytes`, by the next two */
    size_t *source;
    uint64_t *cell;
    size_t piece_bytes;
    simdclip_result result;
} polyline_call;

/* A call with no room yet, which measures the answer. The coordinates are those of `lines` in the
 * type, with a made-up z if there are 3 dimensions; they are kept for later rows. */
polyline_call polyline_call_on(const line_set *lines, simdclip_type type, size_t dimensions);

/* Gives the call output buffers in the scratch memory. */
void polyline_call_make_room(polyline_call *call, size_t pieces, size_t vertices, bool with_cells);

/* Sets `layer`, which the caller destroys. */
simdclip_status polyline_call_prepare(polyline_call *call);

simdclip_status polyline_call_clip(polyline_call *call, const simdclip_window *window);

/* After the timed loop: the input's segments, and the pieces, vertices and numbers written. */
void polyline_call_report(bench_state *state, const polyline_call *call);

/* The turn of a `limit` row; its work is a polyline_call with just the room for the answer. */
limit_turn move_polylines;

#endif
