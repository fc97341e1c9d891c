/* A bump allocator: memory is handed out in order, never moves, and is taken back all at once. */
#ifndef SC_CORE_ARENA_H
#define SC_CORE_ARENA_H

#include "memory.h"

typedef struct sc_arena_block sc_arena_block;

typedef struct sc_arena_place {
    sc_arena_block *block;
    char *next;
    size_t left;
} sc_arena_place;

/* Starts zeroed but for the pool. Setting `place` to an earlier value takes back what was handed
 * out since. */
typedef struct sc_arena {
    sc_arena_place place;
    sc_arena_block *first;
    sc_pool *pool;
    bool failed; /* a failure is remembered, so that callers may check once */
} sc_arena;

bool sc_arena_grow(sc_arena *arena, size_t count, size_t item_size);
void sc_arena_free(sc_arena *arena);

/* Room for `count` items, aligned to 8 bytes, or NULL if memory ran out. */
static inline void *sc_arena_take(sc_arena *arena, size_t count, size_t item_size) {
    size_t size;
    if ((__builtin_mul_overflow(count, item_size, &size) || size >= arena->place.left) &&
        !sc_arena_grow(arena, count, item_size)) {
        return NULL;
    }
    size = (size + 7) / 8 * 8;
    arena->place.next += size;
    arena->place.left -= size;
    return arena->place.next - size;
}

#endif
