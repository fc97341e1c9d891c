/* Times `exact` beside `textbook` in WebAssembly, where Google Benchmark is not to hand.
 * The rows are those of simdclip-bench. Usage: node simdclip-bench-wasm.js [SEGMENTS] */
#include "harness/library_calls.h"
#include "peers/peers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* An engine optimises a function once it has run for a while, so the first turns are slower. */
enum { TURNS = 9, DEFAULT_SEGMENTS = 10000000 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void time_row(const workload *source, simdclip_type type, size_t count) {
    batch_call call = {0};
    call.data = batch_get(source, type, count, false, &call.result);
    batch_clipper *const contenders[] = {clip_as_textbook, clip_as_batch};
    double fastest[] = {INFINITY, INFINITY};
    size_t kept[2];
    for (int turn = 0; turn < 2 * TURNS; turn++) {
        const double start = now();
        kept[turn % 2] = call.data ? contenders[turn % 2](&call, 0, count) : CLIP_FAILED;
        fastest[turn % 2] = fmin(fastest[turn % 2], now() - start);
        if (kept[turn % 2] == CLIP_FAILED) {
            fprintf(stderr, "%s\n", call.result.message);
            exit(1);
        }
    }
    printf("rect/%s/%s: textbook %.2f ns and %zu kept, exact:%s %.2f ns and %zu kept, %.2f times\n",
           source->name, type == SIMDCLIP_F32 ? "f32" : "f64", 1e9 * fastest[0] / (double)count,
           kept[0], simdclip_isa_name(default_isa()), 1e9 * fastest[1] / (double)count, kept[1],
           fastest[0] / fastest[1]);
}

static void time_workload(const workload *source, void *count) {
    if (strcmp(source->job, "rect") == 0) {
        time_row(source, SIMDCLIP_F32, *(size_t *)count);
        time_row(source, SIMDCLIP_F64, *(size_t *)count);
    }
}

int main(int argc, char **argv) {
    char *rest = "";
    size_t count = argc > 1 ? strtoul(argv[1], &rest, 10) : DEFAULT_SEGMENTS;
    if (argc > 2 || *rest || count == 0 || count > DEFAULT_SEGMENTS) {
        fprintf(stderr, "usage: simdclip-bench-wasm [SEGMENTS, up to %d]\n", DEFAULT_SEGMENTS);
        return 2;
    }
    visit_full_workloads(time_workload, &count);
    return 0;
}
