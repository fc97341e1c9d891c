/* Takes areas (filled multipolygons) through a call, a block at a time and in their order. Those
 * that their bounds place wholly inside the window, outside it or in one cell are copied or
 * dropped. Small shapes that need a cut take the fast route of small.h, and the polygon engine gets
 * the rest. */
#include "block.h"
#include "dispatch/kernels.h"
#include "overlay/area.h"
#include "small.h"

/* Clips one area of the block by itself. It is either kept or undecided. */
SC_NO_INLINE bool clip_area(sc_area_batch *batch, const sc_area_block *block, size_t i) {
    const size_t length = block->starts[i + 1] - block->starts[i];
    const uint64_t place = sc_has_bit(block->kept, i)
                               ? sc_place_in_block(block, i)
                               : SC_TYPED(sc_area_block_place_long)(batch, block, i);
    if (place == SC_UNDECIDED_PLACE) {
        return length == 0 || (sc_task_continues(batch->call->task, length) &&
                               SC_TYPED(sc_area_batch_load)(batch, block->first + i, NULL) &&
                               SC_TYPED(sc_area_batch_cut)(batch, batch->call));
    }
    if (sc_window_keeps(&batch->call->window, place != SC_OUTSIDE)) {
        SC_TYPED(sc_area_batch_keep_whole)(batch, block->first + i, place);
    }
    return true;
}

/* Offers one area of the block to the fast route, if it is a small shape that needs a cut. False if
 * memory ran out. */
static bool trace_if_small(sc_area_batch *batch, sc_area_block *block, size_t i) {
    const size_t length = block->starts[i + 1] - block->starts[i];
    if (!sc_has_bit(block->one_ring, i) || length < 3 || length > SC_SMALL_VERTICES) {
        return true;
    }
    sc_box *box = &block->boxes[i];
    if (!block->has_boxes) {
        SC_TYPED(sc_kernels_for)
        (batch->call->isa)->small_boxes(batch->input.coordinates, 2, block->starts + i, 1, box);
    }
    if (box->high[0] > DBL_MAX &&
        (SC_TYPED(sc_area_block_place_long)(batch, block, i) != SC_UNDECIDED_PLACE ||
         !SC_TYPED(sc_area_batch_bound)(batch, block->first + i, box))) {
        return true;
    }
    if (!batch->small) {
        batch->small = sc_allocate(batch->call->task->pool, 1, sizeof *batch->small);
        if (!batch->small) {
            return false;
        }
        sc_small_set_clear(batch->small);
        memset(batch->small->arcs_of_cell, 0, sizeof batch->small->arcs_of_cell);
    }
    SC_TYPED(sc_small_trace)
    (batch, block->first + i, sc_areas_vertex(&batch->input, block->starts[i]), length, box);
    return true;
}

/* Lists the areas that may give a piece but are not simply one ring to be copied, and returns their
 * number. The others get a bit in `to_copy`. */
static size_t list_exceptions(const sc_area_block *block, uint8_t *exceptions, uint64_t *to_copy) {
    size_t count = 0;
    for (size_t word = 0; word < SC_AREA_WORDS; word++) {
        to_copy[word] = block->kept[word] & block->one_ring[word];
        uint64_t bits = block->undecided[word] | (block->kept[word] ^ to_copy[word]);
        for (; bits; bits &= bits - 1) {
            exceptions[count++] = (uint8_t)(64 * word + (size_t)__builtin_ctzll(bits));
        }
    }
    return count;
}

/* Copies the areas before `past` that still have a bit in `to_copy`, and clears those bits. */
SC_INLINE void copy_before(sc_area_batch *batch, const sc_area_block *block, uint64_t *to_copy,
                           size_t past) {
    for (size_t word = 0; word < SC_AREA_WORDS; word++) {
        const uint64_t before =
            (0 - (uint64_t)(word < past / 64)) |
            (((uint64_t)(word == past / 64) << past % 64) - (word == past / 64));
        const uint64_t chosen = to_copy[word] & before;
        if (chosen) {
            to_copy[word] ^= chosen;
            SC_TYPED(sc_area_batch_keep_rings)(batch, block, 64 * word, chosen);
        }
    }
}

static bool clip_block(sc_area_batch *batch, sc_area_block *block) {
    SC_TYPED(sc_area_block_place)(batch, block);
    uint8_t exceptions[SC_BLOCK_AREAS] = {0};
    uint64_t to_copy[SC_AREA_WORDS];
    const size_t count = list_exceptions(block, exceptions, to_copy);
    const bool has_fast_route = count > 0 && SC_TYPED(sc_small_route_applies)(batch);
    for (size_t next = 0, past = has_fast_route ? 0 : count; next < count;) {
        /* Small shapes are cut many at a time, before their turn to be written comes. */
        if (batch->small) {
            sc_small_set_clear(batch->small);
        }
        for (; past < count && (!batch->small || sc_small_set_has_room(batch->small)); past++) {
            if (!trace_if_small(batch, block, exceptions[past])) {
                return false;
            }
        }
        const size_t traced = batch->small ? batch->small->count : 0;
        if (traced > 0) {
            SC_TYPED(sc_small_cut)(batch);
        }
        for (size_t shape = 0; next < past; next++) {
            const size_t i = exceptions[next];
            copy_before(batch, block, to_copy, i);
            const bool is_traced =
                shape < traced && batch->small->shapes[shape].area == block->first + i;
            if (!(is_traced && SC_TYPED(sc_small_write)(batch, shape++)) &&
                !clip_area(batch, block, i)) {
                return false;
            }
        }
    }
    copy_before(batch, block, to_copy, SC_BLOCK_AREAS);
    return sc_task_continues(batch->call->task, block->starts[block->count] - block->starts[0]);
}

/* It is not inlined, so that the other kinds of call do not have the block on their stack. */
SC_NO_INLINE bool clip_blocks(sc_area_batch *batch, size_t first, size_t past) {
    sc_area_block block;
    for (block.first = first; block.first < past; block.first += SC_BLOCK_AREAS) {
        block.count = past - block.first < SC_BLOCK_AREAS ? past - block.first : SC_BLOCK_AREAS;
        if (!clip_block(batch, &block)) {
            return false;
        }
    }
    return true;
}

bool SC_TYPED(sc_area_batch_clip)(sc_area_batch *batch, size_t first, size_t past) {
    if (batch->call->window.zones) {
        return SC_TYPED(sc_area_batch_split)(batch, first, past);
    }
    if (batch->call->algorithm == SIMDCLIP_SUTHERLAND_HODGMAN) {
        return SC_TYPED(sc_area_batch_clip_rings)(batch, first, past);
    }
    return clip_blocks(batch, first, past);
}

bool SC_TYPED(sc_clip_area_range)(const void *shared, const sc_call *call, size_t first,
                                  size_t past, sc_output *output) {
    sc_area_batch batch = *(const sc_area_batch *)shared;
    batch.call = call;
    batch.output = output;
    const bool done = batch.selection ? SC_TYPED(sc_area_batch_clip_selected)(&batch, first, past)
                                      : SC_TYPED(sc_area_batch_clip)(&batch, first, past);
    sc_area_work_destroy(batch.work);
    sc_release(call->task->pool, batch.small);
    return done;
}
