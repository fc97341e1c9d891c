/* Calls of every kind fit in the stack that the header states: test_stack BYTES.
 * They run on a thread of that size, above a guard too large for any frame to step over. */
#include "batches.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The spare is for the C library's data about the thread, and the least stack of some systems. */
enum { GUARD_BYTES = 1 << 20, SPARE_BYTES = 1 << 16, PAINT = 0x5a };

typedef struct trial {
    const batch *kind;
    simdclip_isa isa;
    const unsigned char *top;
} trial;

static void *run_trial(void *argument) {
    trial *t = argument;
    t->top = __builtin_frame_address(0);
    /* Short calls stay on this thread, and it does its share of the long ones. */
    hash_batch(t->kind, t->isa, 2);
    return NULL;
}

/* How far the calls reached into freshly painted memory, the test's own frames included. */
static size_t depth_of(trial t, unsigned char *stack, size_t size) {
    memset(stack, PAINT, size);
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, size) ||
        pthread_create(&thread, &attributes, run_trial, &t) || pthread_join(thread, NULL)) {
        puts("cannot run a thread");
        exit(1);
    }
    pthread_attr_destroy(&attributes);
    while (*stack == PAINT) {
        stack++;
    }
    return (size_t)(t.top - stack);
}

int main(int argc, char **argv) {
    const size_t limit = argc == 2 ? strtoul(argv[1], NULL, 10) : 0, size = limit + SPARE_BYTES;
    unsigned char *guard = mmap(NULL, GUARD_BYTES + size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (!limit || guard == MAP_FAILED ||
        mprotect(guard + GUARD_BYTES, size, PROT_READ | PROT_WRITE)) {
        puts("usage: test_stack BYTES");
        return 1;
    }
    int failures = 0;
    for (simdclip_isa isa = SIMDCLIP_ISA_AUTO; next_isa(&isa);) {
        for (const batch *kind = batches; kind < batches + batch_count; kind++) {
            const size_t depth = depth_of((trial){kind, isa, NULL}, guard + GUARD_BYTES, size);
            failures += depth > limit;
            printf("%s %zu bytes, %s: %s\n", depth > limit ? "TOO DEEP" : "ok", depth,
                   simdclip_isa_name(isa), kind->name);
            fflush(stdout);
        }
    }
    return failures != 0;
}
