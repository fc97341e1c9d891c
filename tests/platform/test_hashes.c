/* Every platform, instruction set and number of threads gives the same bits. */
#include "batches.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    int failures = 0;
    simdclip_isa best = SIMDCLIP_ISA_AUTO;
    for (simdclip_isa isa = SIMDCLIP_ISA_AUTO; next_isa(&isa); best = isa) {
        for (const batch *kind = batches; kind < batches + batch_count; kind++) {
            /* The hash is the same at any count, so the batches take turns. */
            const uint32_t threads = (size_t)(kind - batches) % 2 == isa % 2 ? 1 : 3;
            const uint64_t hash = hash_batch(kind, isa, threads);
            failures += hash != kind->hash;
            printf("%s 0x%016" PRIx64 " %s, threads=%d: %s\n", hash == kind->hash ? "ok" : "WRONG",
                   hash, simdclip_isa_name(isa), (int)threads, kind->name);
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
