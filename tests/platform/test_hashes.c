/* Every platform, instruction set and number of threads gives the same bits. Where STACK_BYTES is
 * defined, each batch must also fit in so much stack.
 *
 * SIMDCLIP_TEST_BEST_ISA names the instruction set that must be the widest. If
 * SIMDCLIP_TEST_PERCENT is under 10, as under an emulator, the narrower ones take only every fourth
 * batch. */
#include "batches.h"
#include "small_stack.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct job {
    const batch *kind;
    simdclip_isa isa;
    uint32_t threads;
    uint64_t hash;
} job;

static void run(void *argument) {
    job *j = argument;
    j->hash = hash_batch(j->kind, j->isa, j->threads);
}

static bool passes(job j) {
#ifdef STACK_BYTES
    const size_t depth = run_on_small_stack(STACK_BYTES, run, &j);
    const bool fits = depth < STACK_BYTES;
    printf("%s %lu bytes, ", fits ? "ok" : "TOO DEEP", (unsigned long)depth);
#else
    const bool fits = true;
    run(&j);
#endif
    printf("%s 0x%016" PRIx64 " %s, threads=%d: %s\n", j.hash == j.kind->hash ? "ok" : "WRONG",
           j.hash, simdclip_isa_name(j.isa), (int)j.threads, j.kind->name);
    fflush(stdout);
    return fits && j.hash == j.kind->hash;
}

int main(void) {
    const char *percent = getenv("SIMDCLIP_TEST_PERCENT");
    const bool is_brief = percent && strtol(percent, NULL, 10) < 10;
    simdclip_isa best = SIMDCLIP_ISA_AUTO;
    for (simdclip_isa isa = SIMDCLIP_ISA_AUTO; next_isa(&isa);) {
        best = isa;
    }
    int failures = 0;
    for (simdclip_isa isa = SIMDCLIP_ISA_AUTO; next_isa(&isa);) {
        for (size_t i = 0; i < batch_count; i += is_brief && isa != best ? 4 : 1) {
            /* The hash is the same at any count, so the batches take turns. */
            failures += !passes((job){&batches[i], isa, i % 2 == isa % 2 ? 1 : 3, 0});
        }
    }
    /* A build that has lost its vector kernels must not pass on the scalar ones. */
    const char *expected = getenv("SIMDCLIP_TEST_BEST_ISA");
    if (expected && strcmp(expected, simdclip_isa_name(best)) != 0) {
        printf("WRONG: the best instruction set is %s, not %s\n", simdclip_isa_name(best),
               expected);
        failures++;
    }
    return failures != 0;
}
