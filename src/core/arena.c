/* An arena is a linked list of blocks, each half as large again as the one before. Blocks that were
 * taken back stay in the list, and are used again if they are large enough. */
#include "arena.h"

enum { FIRST_BLOCK_BYTES = 1 << 14 };

struct sc_arena_block {
    sc_arena_block *next;
    size_t size;
    _Alignas(8) char bytes[];
};

static void free_from(sc_pool *pool, sc_arena_block **link) {
    while (*link) {
        sc_arena_block *block = *link;
        *link = block->next;
        sc_release(pool, block);
    }
}

bool sc_arena_grow(sc_arena *arena, size_t count, size_t item_size) {
    if (count > SIZE_MAX / 4 / item_size) {
        arena->failed = true;
        return false;
    }
    sc_arena_block *last = arena->place.block, **link = last ? &last->next : &arena->first;
    const size_t needed = (count * item_size / 8 + 1) * 8;
    if (!*link || (*link)->size < needed) {
        const size_t usual = last ? last->size / 16 * 24 : FIRST_BLOCK_BYTES;
        const size_t size = needed > usual ? needed : usual;
        free_from(arena->pool, link);
        *link = sc_allocate(arena->pool, sizeof **link + size, 1);
        if (!*link) {
            arena->failed = true;
            return false;
        }
        (*link)->next = NULL;
        (*link)->size = size;
    }
    arena->place = (sc_arena_place){*link, (*link)->bytes, (*link)->size};
    return true;
}

void sc_arena_free(sc_arena *arena) { free_from(arena->pool, &arena->first); }
