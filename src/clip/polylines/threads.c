/* Shares a polyline call among threads. A chunk is the lines that start in one range of vertices.
 */
#include "builder.h"
#include "core/parallel.h"
#include "core/uncached.h"
#include "window/grid/grid.h"

#include <stdlib.h>

enum { CHUNK_VERTICES = 1 << 14 };

bool SC_TYPED(sc_trace_lines)(sc_builder *builder, size_t first, size_t past) {
    const sc_window *window = builder->window;
    if (first == past) {
        return true;
    }
    const bool done =
        window->shape == SIMDCLIP_POLYGON        ? SC_TYPED(sc_trace_polygon)(builder, first, past)
        : window->zones                          ? SC_TYPED(sc_trace_zones)(builder, first, past)
        : window->dimensions > 2                 ? SC_TYPED(sc_trace_volume)(builder, first, past)
        : window->grid && window->grid->buffered ? SC_TYPED(sc_trace_buffered)(builder, first, past)
                                                 : SC_TYPED(sc_trace_boxes)(builder, first, past);
    SC_TYPED(sc_builder_flush)(builder);
    return done;
}

static bool trace(sc_builder *builder, size_t first, size_t past) {
    return builder->selection ? SC_TYPED(sc_trace_selected)(builder, first, past)
                              : SC_TYPED(sc_trace_lines)(builder, first, past);
}

typedef struct shared_call {
    sc_builder *total;
    sc_builder blank; /* a copy that no thread changes */
} shared_call;

typedef struct worker {
    sc_builder builder;
    void *memory;
    size_t piece_at, vertex_at;
} worker;

static size_t first_line_of(const sc_polylines *input, size_t chunk) {
    return sc_first_from(input->offsets, input->count, chunk * CHUNK_VERTICES);
}

static bool make_room(worker *own, const sc_builder *blank, size_t pieces, size_t vertices) {
    const size_t coordinate_bytes = vertices * blank->input.dimensions * sizeof(real);
    char *next = realloc(own->memory, (pieces + 1) * (2 * sizeof(uint64_t) + sizeof(size_t) + 1) +
                                          coordinate_bytes);
    if (!next) {
        return false;
    }
    own->memory = next;
    sc_polyline_output *output = &own->builder.output;
    *output = (sc_polyline_output){.capacity = pieces, .vertex_capacity = vertices};
    output->offsets = sc_carve(&next, true, (pieces + 1) * sizeof(int64_t));
    output->cell = sc_carve(&next, blank->output.cell, pieces * sizeof(uint64_t));
    output->source = sc_carve(&next, blank->output.source, (pieces + pieces % 2) * sizeof(size_t));
    output->coordinates = sc_carve(&next, true, coordinate_bytes);
    output->flags = sc_carve(&next, blank->output.flags, pieces);
    return true;
}

static bool produce(void *context, void *state, size_t chunk) {
    const sc_builder *blank = &((shared_call *)context)->blank;
    worker *own = state;
    sc_builder *builder = &own->builder;
    const size_t first = first_line_of(&blank->input, chunk),
                 past = first_line_of(&blank->input, chunk + 1);
    size_t vertices = (size_t)(blank->input.offsets[past] - blank->input.offsets[first]);
    size_t pieces = past - first + vertices / 32;
    do {
        const sc_polyline_output had = builder->output;
        *builder = *blank;
        builder->output = had;
        if ((pieces > had.capacity || vertices > had.vertex_capacity) &&
            !make_room(
                own, blank, 2 * (pieces > had.capacity ? pieces : had.capacity / 2 + 1),
                2 * (vertices > had.vertex_capacity ? vertices : had.vertex_capacity / 2 + 1))) {
            return false;
        }
        if (!trace(builder, first, past)) {
            return false;
        }
        pieces = builder->count;
        vertices = builder->vertex_count;
    } while (pieces > builder->output.capacity || vertices > builder->output.vertex_capacity);
    return true;
}

static void reserve(void *context, void *state) {
    sc_builder *total = ((shared_call *)context)->total;
    worker *own = state;
    own->piece_at = total->count;
    own->vertex_at = total->vertex_count;
    total->count += own->builder.count;
    total->vertex_count += own->builder.vertex_count;
    total->invalid += own->builder.invalid;
}

static void deliver(void *context, void *state) {
    const worker *own = state;
    const sc_polyline_output *to = &((shared_call *)context)->blank.output,
                             *from = &own->builder.output;
    const size_t at = own->piece_at, count = own->builder.count;
    if (at + count > to->capacity ||
        own->vertex_at + own->builder.vertex_count > to->vertex_capacity) {
        return;
    }
    sc_deliver(to->coordinates, own->vertex_at, from->coordinates, own->builder.vertex_count,
               own->builder.input.dimensions * sizeof(real));
    for (size_t i = 1; i <= count; i++) {
        to->offsets[at + i] = from->offsets[i] + (int64_t)own->vertex_at;
    }
    sc_deliver(to->source, at, from->source, count, sizeof(size_t));
    sc_deliver(to->flags, at, from->flags, count, 1);
    sc_deliver(to->cell, at, from->cell, count, sizeof(uint64_t));
}

static void release(void *state) { free(((worker *)state)->memory); }

static bool trace_alone(sc_builder *builder, size_t vertices) {
    enum { FAR_PAST_CACHE_BYTES = 64 << 20 };
    builder->may_stream =
        vertices * builder->input.dimensions * sizeof(real) >= FAR_PAST_CACHE_BYTES &&
        sc_uncached_copy_gains();
    const bool done = trace(builder, 0, builder->input.count);
    if (builder->may_stream) {
        sc_finish_uncached();
    }
    return done;
}

bool SC_TYPED(sc_trace_on_threads)(sc_builder *builder) {
    const sc_polylines *input = &builder->input;
    const size_t vertices =
        input->count ? (size_t)(input->offsets[input->count] - input->offsets[0]) : 0;
    if (builder->call->threads < 2 || vertices <= CHUNK_VERTICES) {
        return trace_alone(builder, vertices);
    }
    shared_call call = {builder, *builder};
    const sc_parallel_job job = {&call,          (vertices + CHUNK_VERTICES - 1) / CHUNK_VERTICES,
                                 sizeof(worker), produce,
                                 reserve,        deliver,
                                 release};
    return sc_parallel_run(&job, builder->call->threads);
}
