/* Appends clipped areas, which are multipolygons, to the output. A piece is either a copy of its
 * whole input, or what the polygon engine has made: a list of whole input parts and of loops, where
 * a loop is a ring given as chains of vertices. Each piece is measured first, so that room is asked
 * for only once. */
#include "write.h"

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

/* If there is no room for the piece, this counts it and returns false. */
SC_INLINE bool reserve_piece(sc_output *output, sc_counts size) {
    size.pieces = 1;
    if (sc_output_reserve(output, size)) {
        return true;
    }
    sc_counts_add(&output->count, size);
    return false;
}

SC_INLINE void end_piece(sc_area_batch *batch, size_t area, uint64_t place, unsigned flags) {
    sc_end_area_piece(batch->output, area, batch->cell + place,
                      flags | (place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0));
}

void SC_TYPED(sc_area_batch_keep_whole)(sc_area_batch *batch, size_t area, uint64_t place) {
    const sc_areas *input = &batch->input;
    if (batch->call->window.whole_by_index) {
        if (reserve_piece(batch->output, (sc_counts){0})) {
            end_piece(batch, area, place, 0);
        }
        return;
    }
    const size_t first = sc_first_part(input, area);
    const sc_counts size = size_of_parts(input, first, sc_first_part(input, area + 1));
    if (reserve_piece(batch->output, size)) {
        copy_parts(input, first, size, batch->output);
        end_piece(batch, area, place, 0);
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
    } else if (reserve_piece(output, size)) {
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
