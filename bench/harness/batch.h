/* A workload's segments in memory, with their window and room for the results. */
#ifndef BENCH_BATCH_H
#define BENCH_BATCH_H

#include "workloads/workloads.h"

typedef struct batch {
    simdclip_type type;
    simdclip_window window;
    size_t count, columns;
    size_t stride; /* 1, or `columns` for rows of start, end */
    void *in[MAX_COLUMNS], *out[MAX_COLUMNS];
    uint8_t *visible; /* for a contender that answers each input in its own row */
} batch;

/* A call of some contender on a batch. */
typedef struct batch_call {
    const batch *data;
    bench_state *state;
    simdclip_options options;
    simdclip_result result; /* its message says why a call failed */
} batch_call;

/* Clips segments [first, first + count) to the start of the output, and returns how many it kept,
 * or CLIP_FAILED. */
typedef size_t batch_clipper(batch_call *call, size_t first, size_t count);

/* Builds the batch, unless it is still at hand; it lasts until the next call.
 * NULL if the library refuses the window. */
const batch *batch_get(const workload *source, simdclip_type type, size_t count, bool interleaved,
                       simdclip_result *result);

/* A copy of a rectangle's batch in another type, with every coordinate multiplied by `scale`. */
batch batch_convert(const batch *source, simdclip_type type, double scale);
void batch_release(batch *copy);

#endif
