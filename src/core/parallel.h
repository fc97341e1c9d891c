/* Runs the chunks of a batch on several threads, and joins their output in order. */
#ifndef SC_CORE_PARALLEL_H
#define SC_CORE_PARALLEL_H

#include <simdclip/simdclip.h>
#include <string.h>

/* Each thread has `worker_size` bytes of its own, zeroed at first, which every step receives.
 * A job that has no output to join may leave out all steps but the first. */
typedef struct sc_parallel_job {
    void *context;
    size_t chunks, worker_size;
    /* Clips a chunk into the worker's own buffers. False if memory ran out. */
    bool (*produce)(void *context, void *worker, size_t chunk);
    /* Claims room in the shared output. Runs for one chunk at a time, in order. */
    void (*reserve)(void *context, void *worker);
    /* Copies the chunk into that room. Every earlier chunk has been produced by now. */
    void (*deliver)(void *context, void *worker);
    /* Frees the worker's buffers. */
    void (*release)(void *worker);
} sc_parallel_job;

/* Uses the calling thread too, and fewer threads if no more can be started. The caller must be in
 * the default floating-point mode, which the threads then have too. False if memory ran out. */
bool sc_parallel_run(const sc_parallel_job *job, size_t threads);

/* The first of `count` items that starts at least `distance` after item 0, or else `count`. */
size_t sc_first_from(const int64_t *offsets, size_t count, size_t distance);

/* Takes the next `bytes` of a worker's memory for an array, if that array is wanted. */
static inline void *sc_carve(char **next, bool wanted, size_t bytes) {
    *next += wanted ? bytes : 0;
    return wanted ? *next - bytes : NULL;
}

/* Copies items into an optional output array, from its item `at`. */
static inline void sc_deliver(void *to, size_t at, const void *from, size_t count,
                              size_t item_size) {
    if (to && count) {
        memcpy((char *)to + at * item_size, from, count * item_size);
    }
}

#endif
