/* The floor under every contender: read the input and write as many bytes as the answer has. */
#ifndef BENCH_LIMIT_H
#define BENCH_LIMIT_H

#include "workloads/workloads.h"

/* Arrays of one length that are read side by side, as the columns of a batch are. */
typedef struct traffic {
    size_t streams; /* 1, 4, 6 or 8 */
    const char *in[MAX_COLUMNS];
    char *out[MAX_COLUMNS];
    size_t in_bytes, out_bytes; /* of each stream */
} traffic;

/* How far ahead to prefetch into each cache, in bytes; 0 leaves it to the hardware. */
typedef struct prefetch_plan {
    size_t level1, level2, output;
} prefetch_plan;

typedef void limit_kernel(const traffic *work, const prefetch_plan *plan);

typedef struct limit_method {
    const char *name;
    limit_kernel *kernel;
    const prefetch_plan *plan;
} limit_method;

/* One turn of a row. */
typedef void limit_turn(const limit_method *method, const void *work);

/* Times `turn` with the vector width and prefetching that a trial finds fastest for it.
 * `chosen` starts zeroed, and keeps the outcome of the trial for the row's later runs. */
void time_limit(bench_state *state, limit_method *chosen, limit_turn *turn, const void *work);

/* limit_kernel.c, once for each vector width in bytes. */
limit_kernel limit_kernel_16, limit_kernel_32, limit_kernel_64;

#endif
