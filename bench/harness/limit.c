#include "limit.h"

#include <math.h>
#include <stdio.h>

static const prefetch_plan plans[] = {
    {0, 0, 0}, {1024, 0, 1024}, {0, 4096, 1024}, {512, 4096, 512}, {0, 16384, 2048},
};

/* The widest vectors, and on AVX-512 also AVX2, which some processors clock higher. */
static size_t list_kernels(limit_method kernels[2]) {
    size_t count = 0;
#ifdef __x86_64__
    if (simdclip_isa_resolve(SIMDCLIP_ISA_AVX512, NULL, NULL) == SIMDCLIP_OK) {
        kernels[count++] = (limit_method){"512-bit", limit_kernel_64, NULL};
    }
    if (simdclip_isa_resolve(SIMDCLIP_ISA_AVX2, NULL, NULL) == SIMDCLIP_OK) {
        kernels[count++] = (limit_method){"256-bit", limit_kernel_32, NULL};
    }
#endif
    if (count == 0) {
        kernels[count++] = (limit_method){"128-bit", limit_kernel_16, NULL};
    }
    return count;
}

static limit_method fastest_method(limit_turn *turn, const void *work) {
    limit_method kernels[2];
    const size_t kernel_count = list_kernels(kernels);
    limit_method best = kernels[0];
    best.plan = plans;
    double best_seconds = INFINITY;
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < kernel_count * COUNT_OF(plans); i++) {
            limit_method method = kernels[i / COUNT_OF(plans)];
            method.plan = &plans[i % COUNT_OF(plans)];
            const double start = bench_now();
            turn(&method, work);
            const double seconds = bench_now() - start;
            if (seconds < best_seconds) {
                best = method;
                best_seconds = seconds;
            }
        }
    }
    return best;
}

void time_limit(bench_state *state, limit_method *chosen, limit_turn *turn, const void *work) {
    if (chosen->kernel == NULL) {
        *chosen = fastest_method(turn, work);
    }
    while (bench_next(state)) {
        turn(chosen, work);
    }
    char label[2 * NAME_SIZE];
    snprintf(label, sizeof label, "%s, prefetch L1 %zu, L2 %zu, output %zu", chosen->name,
             chosen->plan->level1, chosen->plan->level2, chosen->plan->output);
    bench_label(state, label);
}
