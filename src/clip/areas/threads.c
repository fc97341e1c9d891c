/* Shares an area call among threads. A chunk is the areas that start in one range of vertices. */
#include "batch.h"
#include "core/parallel.h"

#include <stdlib.h>

enum { CHUNK_VERTICES = 1 << 14 };

typedef struct worker {
    sc_area_batch batch;
    void *memory;
    sc_area_counts at; /* where its chunk goes in the shared output */
} worker;

static size_t first_area_of(const sc_areas *input, size_t chunk) {
    const size_t vertex = sc_first_vertex(input, 0) + chunk * CHUNK_VERTICES;
    size_t least = 0, most = input->count;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        if (sc_first_vertex(input, middle) < vertex) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

static size_t grown(size_t capacity, size_t needed) {
    return needed > capacity ? needed + needed / 2 : capacity;
}

static bool make_room(worker *own, const sc_area_counts *needed) {
    sc_area_output *output = &own->batch.output;
    const size_t pieces = grown(output->capacity, needed->pieces);
    const size_t parts = grown(output->part_capacity, needed->parts);
    const size_t rings = grown(output->ring_capacity, needed->rings);
    const size_t vertices = grown(output->vertex_capacity, needed->vertices);
    const size_t vertex_size = own->batch.input.dimensions * sizeof(real);
    const uint64_t size =
        8 * (3 * (uint64_t)pieces + parts + rings + 3) + pieces + (uint64_t)vertices * vertex_size;
    free(own->memory);
    char *next = own->memory = size < SIZE_MAX / 2 ? malloc((size_t)size) : NULL;
    if (!next) {
        return false;
    }
    *output = (sc_area_output){.capacity = pieces,
                               .part_capacity = parts,
                               .ring_capacity = rings,
                               .vertex_capacity = vertices};
    output->offsets = sc_carve(&next, true, (pieces + 1) * sizeof(int64_t));
    output->part_offsets = sc_carve(&next, true, (parts + 1) * sizeof(int64_t));
    output->ring_offsets = sc_carve(&next, true, (rings + 1) * sizeof(int64_t));
    output->cell = sc_carve(&next, true, pieces * sizeof(uint64_t));
    output->source = sc_carve(&next, true, pieces * sizeof(uint64_t));
    output->coordinates = sc_carve(&next, true, vertices * vertex_size);
    output->flags = sc_carve(&next, true, pieces);
    return true;
}

static bool clip_some(sc_area_batch *batch, size_t first, size_t past) {
    return batch->selection ? SC_TYPED(sc_area_batch_clip_selected)(batch, first, past)
                            : SC_TYPED(sc_area_batch_clip)(batch, first, past);
}

static bool produce(void *context, void *state, size_t chunk) {
    const sc_area_batch *total = context;
    const sc_areas *input = &total->input;
    worker *own = state;
    sc_area_batch *batch = &own->batch;
    batch->call = total->call;
    batch->input = *input;
    batch->selection = total->selection;
    batch->runs = total->runs;
    const size_t first = first_area_of(input, chunk), past = first_area_of(input, chunk + 1);
    const size_t first_part = sc_first_part(input, first), past_part = sc_first_part(input, past);
    const size_t vertices = sc_first_vertex(input, past) - sc_first_vertex(input, first);
    const size_t spare = vertices / 16;
    sc_area_counts needed = {
        past - first + spare, past_part - first_part + spare,
        (size_t)(input->part_offsets[past_part] - input->part_offsets[first_part]) + spare,
        vertices + spare, 0};
    do {
        batch->counts = (sc_area_counts){0};
        if ((!sc_area_counts_fit(&needed, &batch->output) && !make_room(own, &needed)) ||
            !clip_some(batch, first, past)) {
            return false;
        }
        needed = batch->counts;
    } while (!sc_area_counts_fit(&needed, &batch->output));
    return true;
}

static sc_area_counts sum_of(const sc_area_counts *a, const sc_area_counts *b) {
    return (sc_area_counts){a->pieces + b->pieces, a->parts + b->parts, a->rings + b->rings,
                            a->vertices + b->vertices, a->invalid + b->invalid};
}

static void reserve(void *context, void *state) {
    sc_area_batch *total = context;
    worker *own = state;
    own->at = total->counts;
    total->counts = sum_of(&own->at, &own->batch.counts);
}

static void deliver_offsets(int64_t *to, size_t at, const int64_t *from, size_t count,
                            size_t shift) {
    for (size_t i = 1; i <= count; i++) {
        to[at + i] = from[i] + (int64_t)shift;
    }
}

static void deliver(void *context, void *state) {
    const sc_area_batch *total = context;
    const worker *own = state;
    const sc_area_output *to = &total->output, *from = &own->batch.output;
    const sc_area_counts *at = &own->at, *counts = &own->batch.counts, end = sum_of(at, counts);
    if (!sc_area_counts_fit(&end, to)) {
        return;
    }
    sc_deliver(to->coordinates, at->vertices, from->coordinates, counts->vertices,
               total->input.dimensions * sizeof(real));
    deliver_offsets(to->ring_offsets, at->rings, from->ring_offsets, counts->rings, at->vertices);
    deliver_offsets(to->part_offsets, at->parts, from->part_offsets, counts->parts, at->rings);
    deliver_offsets(to->offsets, at->pieces, from->offsets, counts->pieces, at->parts);
    sc_deliver(to->source, at->pieces, from->source, counts->pieces, sizeof(size_t));
    sc_deliver(to->flags, at->pieces, from->flags, counts->pieces, 1);
    if (sc_shape_has_cells(total->call->window.shape)) {
        sc_deliver(to->cell, at->pieces, from->cell, counts->pieces, sizeof(uint64_t));
    }
}

static void release(void *state) {
    worker *own = state;
    SC_TYPED(sc_area_batch_free)(&own->batch);
    free(own->memory);
}

bool SC_TYPED(sc_area_batch_clip_all)(sc_area_batch *batch) {
    const sc_areas *input = &batch->input;
    const size_t vertices = sc_first_vertex(input, input->count) - sc_first_vertex(input, 0);
    if (batch->call->threads < 2 || vertices <= CHUNK_VERTICES || input->count < 2) {
        return clip_some(batch, 0, input->count);
    }
    const sc_parallel_job job = {batch,          (vertices + CHUNK_VERTICES - 1) / CHUNK_VERTICES,
                                 sizeof(worker), produce,
                                 reserve,        deliver,
                                 release};
    return sc_parallel_run(&job, batch->call->threads);
}
