#include "limit.h"

#include <math.h>
#include <stdio.h>

enum { SPLIT_STREAMS = 4 };

static const limit_plan plans[] = {
    {.level1 = 0},
    {1024, .output = 1024},
    {0, 4096, .output = 1024},
    {512, 4096, .output = 512},
    {0, 16384, .output = 2048},
    {1024, .output = 1024, .split = true},
#ifdef __x86_64__
    {.streaming = true},
    {1024, .streaming = true},
    {0, 4096, .streaming = true},
    {.streaming = true, .split = true},
    {1024, .streaming = true, .split = true},
#endif
};

static void run_kernel(limit_method *method, const traffic *work) {
    const bytes_moved moved = method->kernel(work, method->plan);
    method->moved.read += moved.read;
    method->moved.written += moved.written;
}

void limit_move(limit_method *method, const traffic *work) {
    const size_t unit = (size_t)SPLIT_STREAMS * CACHE_LINE;
    if (!method->plan->split || work->streams != 1 || work->in_bytes <= unit) {
        run_kernel(method, work);
        return;
    }
    /* The rest keeps some input, since a kernel writes only as it reads. */
    traffic parts = {SPLIT_STREAMS, .in_bytes = (work->in_bytes - 1) / unit * CACHE_LINE,
                     .out_bytes = work->out_bytes / unit * CACHE_LINE};
    traffic rest = *work;
    for (size_t part = 0; part < SPLIT_STREAMS; part++) {
        parts.in[part] = rest.in[0];
        parts.out[part] = rest.out[0];
        rest.in[0] += parts.in_bytes;
        rest.out[0] += parts.out_bytes;
        rest.in_bytes -= parts.in_bytes;
        rest.out_bytes -= parts.out_bytes;
    }
    run_kernel(method, &parts);
    run_kernel(method, &rest);
}

/* The widest vectors, and on AVX-512 also AVX2, which some processors clock higher. */
static size_t list_kernels(limit_method kernels[2]) {
    size_t count = 0;
#ifdef __x86_64__
    if (simdclip_isa_resolve(SIMDCLIP_ISA_AVX512, NULL, NULL) == SIMDCLIP_OK) {
        kernels[count++] = (limit_method){"512-bit", .kernel = limit_kernel_64};
    }
    if (simdclip_isa_resolve(SIMDCLIP_ISA_AVX2, NULL, NULL) == SIMDCLIP_OK) {
        kernels[count++] = (limit_method){"256-bit", .kernel = limit_kernel_32};
    }
#endif
    if (count == 0) {
        kernels[count++] = (limit_method){"128-bit", .kernel = limit_kernel_16};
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

void time_limit(bench_state *state, limit_method *chosen, limit_turn *turn, const void *work,
                size_t items) {
    if (chosen->kernel == NULL) {
        *chosen = fastest_method(turn, work);
    }
    while (bench_next(state)) {
        chosen->moved = (bytes_moved){0};
        turn(chosen, work);
    }
    bench_report(state, items, BENCH_KEEPS_NOTHING);
    bench_counter(state, "bytes_read", (double)chosen->moved.read);
    bench_counter(state, "bytes_written", (double)chosen->moved.written);
    const limit_plan *plan = chosen->plan;
    char label[2 * NAME_SIZE];
    snprintf(label, sizeof label, "%s%s%s, prefetch L1 %zu, L2 %zu, output %zu", chosen->name,
             plan->streaming ? ", streaming" : "", plan->split ? ", split" : "", plan->level1,
             plan->level2, plan->output);
    bench_label(state, label);
}
