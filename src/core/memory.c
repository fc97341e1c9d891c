/* A pool rounds each request up to a power of two, its "size class", and keeps a free list for
 * each. */
#include "memory.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_CLASS = 6 };

/* Lies before the bytes of each block. Its size keeps those as aligned as the allocator's. */
typedef union sc_block_header {
    struct {
        union sc_block_header *next; /* while the block is released */
        size_t size_class;
    };
    char padding[16];
} sc_block_header;

static void *reallocate_with_libc(void *context, void *memory, size_t old_size, size_t new_size) {
    (void)context, (void)old_size;
    if (new_size == 0) {
        free(memory);
        return NULL;
    }
    return realloc(memory, new_size);
}

const simdclip_allocator sc_default_allocator = {reallocate_with_libc, NULL};

/* The size is never 0, since the C library may answer that with NULL. */
static bool total_size(size_t count, size_t item_size, size_t *size) {
    const bool overflows = __builtin_mul_overflow(count, item_size, size);
    *size += *size == 0;
    return !overflows && *size <= SIZE_MAX / 2;
}

static size_t bytes_of_class(size_t size_class) { return (size_t)1 << size_class; }

static void *take_block(sc_pool *pool, size_t size) {
    const size_t size_class = size <= bytes_of_class(SMALLEST_CLASS)
                                  ? SMALLEST_CLASS
                                  : (size_t)(64 - __builtin_clzll(size - 1));
    sc_block_header *block = pool->released[size_class];
    if (block) {
        pool->released[size_class] = block->next;
        return block + 1;
    }
    block = pool->allocator->reallocate(pool->allocator->context, NULL, 0,
                                        sizeof *block + bytes_of_class(size_class));
    if (!block) {
        pool->was_refused = true;
        return NULL;
    }
    block->size_class = size_class;
    return block + 1;
}

void *sc_allocate(sc_pool *pool, size_t count, size_t item_size) {
    size_t size;
    if (!total_size(count, item_size, &size)) {
        return NULL;
    }
    return pool ? take_block(pool, size) : malloc(size);
}

void *sc_allocate_zeroed(sc_pool *pool, size_t count, size_t item_size) {
    size_t size;
    if (!total_size(count, item_size, &size)) {
        return NULL;
    }
    if (!pool) {
        return calloc(1, size);
    }
    void *memory = take_block(pool, size);
    return memory ? memset(memory, 0, size) : NULL;
}

void *sc_reallocate(sc_pool *pool, void *memory, size_t count, size_t item_size) {
    size_t size;
    if (!total_size(count, item_size, &size)) {
        return NULL;
    }
    if (!pool) {
        return realloc(memory, size);
    }
    if (!memory) {
        return take_block(pool, size);
    }
    const size_t held = bytes_of_class(((sc_block_header *)memory - 1)->size_class);
    if (size <= held) {
        return memory;
    }
    void *larger = take_block(pool, size);
    if (larger) {
        memcpy(larger, memory, held);
        sc_release(pool, memory);
    }
    return larger;
}

void sc_release(sc_pool *pool, void *memory) {
    if (!pool) {
        free(memory);
    } else if (memory) {
        sc_block_header *block = (sc_block_header *)memory - 1;
        block->next = pool->released[block->size_class];
        pool->released[block->size_class] = block;
    }
}

static void *reallocate_in_pool(void *pool, void *memory, size_t old_size, size_t new_size) {
    (void)old_size;
    if (new_size == 0) {
        sc_release(pool, memory);
        return NULL;
    }
    return sc_reallocate(pool, memory, new_size, 1);
}

simdclip_allocator sc_pool_as_allocator(sc_pool *pool) {
    return (simdclip_allocator){reallocate_in_pool, pool};
}

bool sc_pool_add_threads(sc_pool *pool, size_t threads) {
    for (; threads > 1; threads--, pool = pool->next) {
        if (pool->next) {
            continue;
        }
        pool->next = pool->allocator->reallocate(pool->allocator->context, NULL, 0, sizeof *pool);
        if (!pool->next) {
            return false;
        }
        *pool->next = (sc_pool){.allocator = pool->allocator};
    }
    return true;
}

sc_pool *sc_pool_of_thread(sc_pool *pool, size_t thread) {
    for (; thread > 0; thread--) {
        pool = pool->next;
    }
    return pool;
}

static void free_released(sc_pool *pool) {
    for (size_t size_class = 0; size_class < SC_SIZE_CLASSES; size_class++) {
        for (sc_block_header *block; (block = pool->released[size_class]);) {
            pool->released[size_class] = block->next;
            pool->allocator->reallocate(pool->allocator->context, block,
                                        sizeof *block + bytes_of_class(size_class), 0);
        }
    }
}

void sc_pool_empty(sc_pool *pool) {
    free_released(pool);
    for (sc_pool *other; (other = pool->next);) {
        pool->next = other->next;
        free_released(other);
        pool->allocator->reallocate(pool->allocator->context, other, sizeof *other, 0);
    }
}
