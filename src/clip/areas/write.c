/* Appends clipped areas, which are multipolygons, to the output. A piece is either a copy of its
 * whole input, or what the polygon engine has made: a list of whole input parts and of loops, where
 * a loop is a ring given as chains of vertices. Each piece is measured first, so that room is asked
 * for only once. */
#include "write.h"

#include "block.h"
#include "geometry/block.h"
#include "small.h"

/* Appends the `count` offsets after from[0], each moved by `shift`. */
SC_INLINE void append_offsets(int64_t *to, size_t *used, const int64_t *from, size_t count,
                              int64_t shift) {
    const size_t at = *used;
    *used = at + count;
    if (count == 1) {
        to[at + 1] = from[1] + shift;
        return;
    }
    for (size_t i = 1; i <= count; i++) {
        to[at + i] = from[i] + shift;
    }
}

SC_INLINE sc_counts size_of_parts(const sc_areas *input, size_t first, size_t past) {
    const int64_t *parts = input->part_offsets, *rings = input->ring_offsets;
    return (sc_counts){{0, past - first, (size_t)(parts[past] - parts[first]),
                        (size_t)(rings[parts[past]] - rings[parts[first]])}};
}

SC_INLINE void copy_parts(const sc_areas *input, size_t first, sc_counts size, sc_output *output) {
    sc_counts *count = &output->count;
    const int64_t *parts = input->part_offsets + first, *rings = input->ring_offsets + parts[0];
    const size_t at = count->vertices, dimensions = input->dimensions;
    append_offsets(output->part_offsets, &count->parts, parts, size.parts,
                   (int64_t)count->rings - parts[0]);
    append_offsets(output->ring_offsets, &count->rings, rings, size.rings, (int64_t)at - rings[0]);
    count->vertices += size.vertices;
    if (size.vertices > 0) {
        memcpy((real *)output->coordinates + at * dimensions,
               input->coordinates + (size_t)rings[0] * dimensions,
               size.vertices * dimensions * sizeof(real));
    }
}

SC_INLINE void end_piece(sc_area_batch *batch, size_t area, uint64_t place, unsigned flags) {
    sc_end_area_piece(batch->output, area, batch->cell + place,
                      flags | (place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0));
}

/* Not inlined, so that an area that is only named does not pay for this function's registers. */
SC_NO_INLINE void copy_whole(sc_area_batch *batch, size_t area, uint64_t place) {
    const sc_areas *input = &batch->input;
    const size_t first = sc_first_part(input, area);
    const sc_counts size = size_of_parts(input, first, sc_first_part(input, area + 1));
    if (sc_reserve_area_piece(batch->output, size)) {
        copy_parts(input, first, size, batch->output);
        end_piece(batch, area, place, 0);
    }
}

void SC_TYPED(sc_area_batch_keep_whole)(sc_area_batch *batch, size_t area, uint64_t place) {
    if (!batch->call->window.whole_by_index) {
        copy_whole(batch, area, place);
    } else if (sc_reserve_area_piece(batch->output, (sc_counts){0})) {
        end_piece(batch, area, place, 0);
    }
}

/* An area of up to this many bytes is copied in a fixed number of vectors, since a branch on its
 * length would be mispredicted. */
enum { FIXED_COPY_BYTES = 256, AHEAD_BYTES = 2048, LINE_BYTES = 64 };

/* The output must have room. `width` is the count of numbers in a fixed copy. */
SC_INLINE void copy_rings(const sc_areas *input, const sc_area_block *block, size_t first,
                          uint64_t chosen, size_t dimensions, size_t width, sc_output *output) {
    const real *const from = input->coordinates;
    real *const to = output->coordinates;
    const sc_counts before = output->count;
    int64_t *const rings = output->ring_offsets + before.rings + 1;
    int64_t *const parts = output->part_offsets + before.parts + 1;
    int64_t *const pieces = output->offsets + before.pieces + 1;
    size_t *const source = output->source ? output->source + before.pieces : NULL;
    const size_t *const starts = block->starts + first, first_area = block->first + first;
    size_t count = 0, end = before.vertices;
    for (; chosen; chosen &= chosen - 1, count++) {
        const size_t i = (size_t)__builtin_ctzll(chosen), length = starts[i + 1] - starts[i];
        real *const next = to + end * dimensions;
        for (size_t line = 0; line < width * sizeof(real); line += LINE_BYTES) {
            sc_prefetch((uintptr_t)next + AHEAD_BYTES + line);
        }
        if (length * dimensions <= width) {
            sc_copy_generously(next, from + starts[i] * dimensions, width);
        } else {
            memcpy(next, from + starts[i] * dimensions, length * dimensions * sizeof(real));
        }
        end += length;
        rings[count] = (int64_t)end;
        parts[count] = (int64_t)(before.rings + count + 1);
        pieces[count] = (int64_t)(before.parts + count + 1);
        if (source) {
            source[count] = first_area + i;
        }
    }
    output->count =
        (sc_counts){{before.pieces + count, before.parts + count, before.rings + count, end}};
}

/* Gives the flags and cells of those pieces, from piece number `piece`. */
static void label_rings(const sc_area_block *block, size_t first, uint64_t chosen, size_t piece,
                        const sc_output *output) {
    uint8_t *const flags = output->flags;
    uint64_t *const cell = output->cell;
    for (; chosen; chosen &= chosen - 1, piece++) {
        const uint64_t place = sc_place_in_block(block, first + (size_t)__builtin_ctzll(chosen));
        if (flags) {
            flags[piece] = place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0;
        }
        if (cell) {
            cell[piece] = place;
        }
    }
}

void SC_TYPED(sc_area_batch_keep_rings)(sc_area_batch *batch, const sc_area_block *block,
                                        size_t first, uint64_t chosen) {
    enum { MOST_WIDTH = FIXED_COPY_BYTES / sizeof(real) };
    const sc_areas *input = &batch->input;
    sc_output *output = batch->output;
    const size_t dimensions = input->dimensions, longest = block->longest * dimensions;
    const size_t width = longest <= SC_COPY_NUMBERS ? SC_COPY_NUMBERS : MOST_WIDTH;
    const size_t low = first + (size_t)__builtin_ctzll(chosen);
    const size_t past = first + 64 - (size_t)__builtin_clzll(chosen), count = past - low;
    /* A fixed copy may run on past the last area, and a vertex has at least two numbers. */
    const size_t end = block->starts[past] + width / 2, piece = output->count.pieces;
    if (batch->call->window.whole_by_index || end > input->vertex_count ||
        !sc_output_fits(output, (sc_counts){{count, count, count, end - block->starts[low]}})) {
        for (; chosen; chosen &= chosen - 1) {
            const size_t i = first + (size_t)__builtin_ctzll(chosen);
            SC_TYPED(sc_area_batch_keep_whole)
            (batch, block->first + i, sc_place_in_block(block, i));
        }
        return;
    }
    if (dimensions == 2 && width == SC_COPY_NUMBERS) {
        copy_rings(input, block, first, chosen, 2, SC_COPY_NUMBERS, output);
    } else {
        copy_rings(input, block, first, chosen, dimensions, longest < width ? longest : width,
                   output);
    }
    if (output->flags || output->cell) {
        label_rings(block, first, chosen, piece, output);
    }
}

/* Writes all but the last vertex of a run, or backwards all but the first. */
static real *write_run(real *to, const sc_run *run, bool backwards) {
    const size_t stride = run->stride, numbers = run->edges * stride;
    if (!backwards && SC_BITS == 64) {
        memcpy(to, run->first, numbers * sizeof(real));
        return to + numbers;
    }
    for (size_t i = 0; i < numbers; i += stride) {
        const double *from = run->first + (backwards ? numbers - i : i);
        to[i] = (real)from[0];
        to[i + 1] = (real)from[1];
        for (size_t axis = 2; axis < stride; axis++) {
            to[i + axis] = (real)from[axis];
        }
    }
    return to + numbers;
}

static void write_loop(const sc_area_work *work, const sc_loop *loop, sc_output *output) {
    const sc_chain *chains = sc_chain_at(work, loop->first_chain);
    const size_t count = loop->past_chain - loop->first_chain;
    real *const first = (real *)output->coordinates + output->count.vertices++ * work->dimensions;
    real *next = first;
    for (size_t i = 0; i < count; i++) {
        const sc_chain *chain = &chains[loop->reversed ? count - 1 - i : i];
        next = write_run(next, chain->run, chain->reversed != loop->reversed);
        output->count.vertices += chain->run->edges;
    }
    memcpy(next, first, work->dimensions * sizeof(real));
    output->ring_offsets[++output->count.rings] = (int64_t)output->count.vertices;
}

/* An entry of the engine's piece is a whole part of the input, or a loop that makes one ring. */
SC_INLINE sc_counts size_of_entry(const sc_area_batch *batch, const sc_entry *entry,
                                  size_t first_part) {
    if (entry->is_part) {
        const size_t part = first_part + entry->index;
        return size_of_parts(&batch->input, part, part + 1);
    }
    const sc_loop *loop = sc_loop_at(batch->work, entry->index);
    sc_counts size = {{0, entry->starts_part, 1, 1}};
    for (size_t i = loop->first_chain; i < loop->past_chain; i++) {
        size.vertices += sc_chain_at(batch->work, i)->run->edges;
    }
    return size;
}

void SC_TYPED(sc_write_area_piece)(void *context, const sc_area_work *work, uint64_t place) {
    enum { WORK_PER_PIECE = 16 };
    sc_area_batch *batch = context;
    sc_output *output = batch->output;
    const sc_entry *entries = work->answer.items;
    const size_t count = work->answer.count,
                 first_part = sc_first_part(&batch->input, batch->loaded);
    size_t whole_parts = 0;
    sc_counts size = {0};
    for (size_t i = 0; i < count; i++) {
        whole_parts += entries[i].is_part;
        sc_counts_add(&size, size_of_entry(batch, &entries[i], first_part));
    }
    if (whole_parts == work->parts.count && !batch->lost_a_part) {
        SC_TYPED(sc_area_batch_keep_whole)(batch, batch->loaded, place);
    } else if (sc_reserve_area_piece(output, size)) {
        for (size_t i = 0; i < count; i++) {
            if (entries[i].is_part) {
                copy_parts(&batch->input, first_part + entries[i].index,
                           size_of_entry(batch, &entries[i], first_part), output);
                continue;
            }
            write_loop(work, sc_loop_at(work, entries[i].index), output);
            output->count.parts += entries[i].starts_part;
            output->part_offsets[output->count.parts] = (int64_t)output->count.rings;
        }
        end_piece(batch, batch->loaded, place, SC_BOTH_CUTS);
    }
    /* The engine unwinds as it does when its own memory runs out. */
    batch->work->arena.failed |= !sc_task_continues(output->task, WORK_PER_PIECE + size.vertices);
}
