/* The floor under every contender: read the input and write as many bytes as the answer has. */
#ifndef BENCH_LIMIT_H
#define BENCH_LIMIT_H

#include "workloads/workloads.h"

/* Arrays of one length that are read side by side, as the columns of a batch are. Outputs start on
 * a cache line, and all arrays come from `allocate`, which leaves room to round lengths up. */
typedef struct traffic {
    size_t streams; /* 1, 4, 6 or 8 */
    const char *in[MAX_COLUMNS];
    char *out[MAX_COLUMNS];
    size_t in_bytes, out_bytes; /* of each stream */
} traffic;

typedef struct limit_plan {
    size_t level1, level2, output; /* bytes to prefetch ahead; 0 leaves it to the hardware */
    bool streaming;                /* stores that pass the cache by */
    bool split;                    /* a single array is moved as four, side by side */
} limit_plan;

typedef struct bytes_moved {
    size_t read, written;
} bytes_moved;

typedef bytes_moved limit_kernel(const traffic *work, const limit_plan *plan);

typedef struct limit_method {
    const char *name;
    limit_kernel *kernel;
    const limit_plan *plan;
    bytes_moved moved;
} limit_method;

/* One turn of a row, made of calls to limit_move. */
typedef void limit_turn(limit_method *method, const void *work);

void limit_move(limit_method *method, const traffic *work);

/* Times `turn` with the vector width and plan that a trial finds fastest for it, and reports the
 * row. `chosen` starts zeroed, and keeps the outcome of the trial for the row's later runs. */
void time_limit(bench_state *state, limit_method *chosen, limit_turn *turn, const void *work,
                size_t items);

/* limit_kernel.c, once for each vector width in bytes. */
limit_kernel limit_kernel_16, limit_kernel_32, limit_kernel_64;

#endif
