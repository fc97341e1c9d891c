/* A block of consecutive areas (filled multipolygons), which are placed against the window
 * together. An area's "place" is SC_INSIDE, SC_OUTSIDE or the number of the one grid cell that
 * holds it. */
#ifndef SC_CLIP_AREAS_BLOCK_H
#define SC_CLIP_AREAS_BLOCK_H

#include "batch.h"
#include "exact/cut.h"

/* The place of an area whose box does not decide it. */
#define SC_UNDECIDED_PLACE (SC_OUTSIDE - 1)

enum { SC_BLOCK_AREAS = 128, SC_AREA_WORDS = SC_BLOCK_AREAS / 64 };

typedef struct sc_area_block {
    size_t first, count;               /* its areas, in the numbering of the input */
    size_t starts[SC_BLOCK_AREAS + 1]; /* the first vertex of each, and the end of the last */
    size_t shortest, longest;          /* no area has fewer vertices, and none has more */
    /* A bit for each area: whether it is one ring, whether it is undecided, and whether it has a
     * place that is kept. */
    uint64_t one_ring[SC_AREA_WORDS], undecided[SC_AREA_WORDS], kept[SC_AREA_WORDS];
    /* If `has_boxes`, each area has a box, which is the whole plane if it is long or not finite,
     * and each kept one has a place. Otherwise the window is a rectangle, and a bit gives the
     * place. */
    bool has_boxes;
    sc_box boxes[SC_BLOCK_AREAS];
    uint64_t place[SC_BLOCK_AREAS], outside[SC_AREA_WORDS];
} sc_area_block;

static inline bool sc_has_bit(const uint64_t *words, size_t i) {
    return words[i / 64] >> i % 64 & 1;
}

/* The place of area i of the block, which is kept. */
static inline uint64_t sc_place_in_block(const sc_area_block *block, size_t i) {
    return block->has_boxes                ? block->place[i]
           : sc_has_bit(block->outside, i) ? SC_OUTSIDE
                                           : SC_INSIDE;
}

/* Fills in a block that has `first` and `count`. It may leave long areas undecided. */
void SC_TYPED(sc_area_block_place)(const sc_area_batch *batch, sc_area_block *block);

/* The place of area i of the block, which that left undecided. */
uint64_t SC_TYPED(sc_area_block_place_long)(const sc_area_batch *batch, const sc_area_block *block,
                                            size_t i);

/* Appends some areas of the block to the output, as pieces that are not cut. They are the set bits
 * of `chosen`, at least one, counted from area `first`. Each must be kept, and be one ring. */
void SC_TYPED(sc_area_batch_keep_rings)(sc_area_batch *batch, const sc_area_block *block,
                                        size_t first, uint64_t chosen);

#endif
