/* Allocation for the duration of a call.
 *
 * A pool takes its memory from the user's allocator, and keeps each released block for the next
 * request of that size. A call that is repeated makes the same requests, so it allocates nothing.
 * Where the pool is NULL, the functions use the C library directly. */
#ifndef SC_CORE_MEMORY_H
#define SC_CORE_MEMORY_H

#include <simdclip/simdclip.h>

enum { SC_SIZE_CLASSES = 8 * sizeof(size_t) };

/* Starts zeroed but for the allocator. Only one thread may use it at a time. */
typedef struct sc_pool {
    const simdclip_allocator *allocator;
    /* For each k, a linked list of the released blocks of 2^k bytes. */
    union sc_block_header *released[SC_SIZE_CLASSES];
    bool was_refused;     /* whether the allocator has refused a request of the current call */
    struct sc_pool *next; /* the pool of the next thread */
} sc_pool;

/* The allocator that calls realloc and free. */
extern const simdclip_allocator sc_default_allocator;

/* Room for `count` items, or NULL if memory ran out or their size overflows. */
void *sc_allocate(sc_pool *pool, size_t count, size_t item_size);
void *sc_allocate_zeroed(sc_pool *pool, size_t count, size_t item_size);

/* As realloc: `memory` may be NULL, and is left as it was on failure. */
void *sc_reallocate(sc_pool *pool, void *memory, size_t count, size_t item_size);

/* Accepts NULL for the memory. */
void sc_release(sc_pool *pool, void *memory);

/* An allocator that takes its memory from the pool. */
simdclip_allocator sc_pool_as_allocator(sc_pool *pool);

/* The rest need a pool. This gives it one more for each thread after the first, where it lacks
 * them. False if memory ran out. */
bool sc_pool_add_threads(sc_pool *pool, size_t threads);
sc_pool *sc_pool_of_thread(sc_pool *pool, size_t thread);

/* Gives the released blocks, and the other threads' pools, back to the allocator. */
void sc_pool_empty(sc_pool *pool);

#endif
