#include "small_stack.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The guard is too large for any frame to step over. The spare is for the C library's data about
 * the thread, and the least stack of some systems. */
enum { GUARD_BYTES = 1 << 20, SPARE_BYTES = 1 << 16, PAINT = 0x5a };

typedef struct trial {
    void (*function)(void *);
    void *argument;
    const unsigned char *top;
} trial;

static void *run_trial(void *argument) {
    trial *t = argument;
    t->top = __builtin_frame_address(0);
    t->function(t->argument);
    return NULL;
}

size_t run_on_small_stack(size_t limit, void (*function)(void *), void *argument) {
    const size_t size = limit + SPARE_BYTES;
    unsigned char *guard = mmap(NULL, GUARD_BYTES + size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (guard == MAP_FAILED || mprotect(guard + GUARD_BYTES, size, PROT_READ | PROT_WRITE)) {
        puts("cannot map a stack");
        exit(1);
    }
    unsigned char *stack = memset(guard + GUARD_BYTES, PAINT, size);
    trial t = {function, argument, NULL};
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
    const size_t depth = (size_t)(t.top - stack);
    munmap(guard, GUARD_BYTES + size);
    return depth;
}
