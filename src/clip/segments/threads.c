/* Shares a segment call among threads. A chunk's results wait in the thread's own cache until the
 * chunks before it have been counted. */
#include "batch.h"
#include "core/parallel.h"

#include <stdlib.h>

enum { CHUNK_ROWS = 8192 };

typedef struct shared_call {
    const sc_segment_batch *batch;
    sc_segment_sink *sink;
    sc_segment_sink layout; /* a copy that no thread changes */
} shared_call;

typedef struct worker {
    sc_segment_sink sink;
    void *memory;
    size_t at, chunk; /* of its last chunk */
} worker;

static bool make_room(worker *own, const sc_segment_sink *layout, size_t capacity) {
    const size_t columns = layout->columns.count;
    free(own->memory);
    char *next = own->memory =
        malloc(capacity * (sizeof(uint64_t) + sizeof(size_t) + (columns + 2) * sizeof(real) + 1));
    if (!next) {
        return false;
    }
    sc_segment_sink *sink = &own->sink;
    *sink = (sc_segment_sink){
        .columns = {.count = columns, .stride = 1, .integers = layout->columns.integers},
        .capacity = capacity};
    sink->cell = sc_carve(&next, layout->cell, capacity * sizeof(uint64_t));
    sink->source = sc_carve(&next, layout->source, capacity * sizeof(size_t));
    sink->t0 = sc_carve(&next, layout->t0, capacity * sizeof(real));
    sink->t1 = sc_carve(&next, layout->t1, capacity * sizeof(real));
    for (size_t i = 0; i < columns; i++) {
        sink->columns.at[i] = sc_carve(&next, true, capacity * sizeof(real));
    }
    sink->flags = sc_carve(&next, layout->flags, capacity);
    return true;
}

static bool produce(void *context, void *state, size_t chunk) {
    const shared_call *call = context;
    worker *own = state;
    const size_t first = chunk * CHUNK_ROWS, left = call->batch->count - first;
    const size_t past = first + (left < CHUNK_ROWS ? left : CHUNK_ROWS);
    if (call->layout.visible) {
        own->sink = call->layout;
        return SC_TYPED(sc_clip_rows)(call->batch, first, past, &own->sink);
    }
    const size_t likely_at = own->at + (chunk - own->chunk) * own->sink.count;
    own->chunk = chunk;
    for (size_t needed = CHUNK_ROWS;; needed = own->sink.count) {
        /* The odd extra keeps the columns from sharing cache sets. */
        if (needed > own->sink.capacity &&
            !make_room(own, &call->layout, (needed + needed / 8) / 16 * 16 + 80)) {
            return false;
        }
        own->sink.count = own->sink.invalid = 0;
        own->sink.final_columns = &call->layout.columns;
        own->sink.final_first = likely_at;
        if (!SC_TYPED(sc_clip_rows)(call->batch, first, past, &own->sink)) {
            return false;
        }
        if (own->sink.count <= own->sink.capacity) {
            return true;
        }
    }
}

static void reserve(void *context, void *state) {
    sc_segment_sink *sink = ((shared_call *)context)->sink;
    worker *own = state;
    own->at = sink->count;
    sink->count += own->sink.count;
    sink->invalid += own->sink.invalid;
}

static void deliver_columns(const sc_kernels *kernels, const sc_columns *from, size_t count,
                            const sc_columns *to, size_t at) {
    const real *columns[SC_COORDINATE_COLUMNS];
    for (size_t i = 0; i < from->count; i++) {
        columns[i] = from->at[i];
        if (to->integers && to->stride == 1) {
            sc_deliver(to->at[i], at, from->at[i], count, sizeof(int32_t));
        }
        for (size_t row = 0; to->integers && to->stride > 1 && row < count; row++) {
            ((int32_t *)to->at[i])[(at + row) * to->stride] = ((const int32_t *)from->at[i])[row];
        }
    }
    if (!to->integers) {
        SC_TYPED(sc_write_columns)(kernels, columns, count, to, at);
    }
}

static void deliver(void *context, void *state) {
    const shared_call *call = context;
    const sc_segment_sink *from = &((worker *)state)->sink, *to = &call->layout;
    const size_t at = ((worker *)state)->at, count = from->count;
    if (to->visible || at + count > to->capacity) {
        return;
    }
    deliver_columns(call->batch->kernels, &from->columns, count, &to->columns, at);
    sc_deliver(to->source, at, from->source, count, sizeof(size_t));
    sc_deliver(to->t0, at, from->t0, count, sizeof(real));
    sc_deliver(to->t1, at, from->t1, count, sizeof(real));
    sc_deliver(to->flags, at, from->flags, count, 1);
    sc_deliver(to->cell, at, from->cell, count, sizeof(uint64_t));
}

static void release(void *state) { free(((worker *)state)->memory); }

bool SC_TYPED(sc_clip_rows_on_threads)(const sc_segment_batch *batch, sc_segment_sink *sink) {
    if (batch->call.threads < 2 || batch->count <= CHUNK_ROWS) {
        return SC_TYPED(sc_clip_rows)(batch, 0, batch->count, sink);
    }
    shared_call call = {batch, sink, *sink};
    const sc_parallel_job job = {&call,          (batch->count + CHUNK_ROWS - 1) / CHUNK_ROWS,
                                 sizeof(worker), produce,
                                 reserve,        deliver,
                                 release};
    return sc_parallel_run(&job, batch->call.threads);
}
