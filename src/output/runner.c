/* Threads take chunks of the input from a shared counter, and each clips its chunk into a buffer of
 * its own. Then it waits for its turn, which comes when all earlier chunks have been counted. In
 * its turn it claims room in the shared output. It copies there afterwards, so copies overlap in
 * time.
 *
 * If the output has a sink, a thread hands its buffer to that in its turn, and nothing is copied.
 */
#include "runner.h"

#include "buffer.h"
#include "core/parallel.h"
#include "core/thread.h"

/* A wait is mostly shorter than one chunk, and so cheaper than going to sleep. A sink may be slow,
 * as when it writes a file, so threads that wait for one go to sleep sooner. */
enum { YIELDS_BEFORE_SLEEP = 20000, YIELDS_FOR_A_SINK = 200 };

typedef struct shared_run {
    const sc_items *items;
    const sc_call *call;
    sc_output *output;  /* only the thread whose turn it is may use this */
    sc_output at_start; /* a copy that no thread changes */
    sc_format format;   /* of the threads' buffers */
    bool has_sink;
    size_t chunks;
    atomic_size_t next_chunk, turn;
    atomic_size_t copying; /* the threads that are writing to the output outside their turn */
    atomic_int status;
} shared_run;

typedef struct worker {
    shared_run *run;
    sc_task task;
    sc_call call;
    sc_output own;
    size_t chunk;
    sc_output claimed; /* the shared output as it was when the last chunk was given its place */
} worker;

static size_t position_of(const sc_items *items, size_t item) {
    return items->position ? items->position(items->input, item) : item;
}

size_t sc_first_item_from(const sc_items *items, size_t distance) {
    const size_t origin = position_of(items, 0);
    size_t least = 0, most = items->count;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        if (position_of(items, middle) - origin < distance) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

/* False if the call has failed meanwhile. */
static bool wait_for(worker *self, const atomic_size_t *counter, size_t value) {
    const size_t yields = self->run->has_sink ? YIELDS_FOR_A_SINK : YIELDS_BEFORE_SLEEP;
    for (size_t tries = 0; *counter != value; tries++) {
        const bool sleeps = tries >= yields;
        if (!sc_task_continues(&self->task, sleeps ? SC_WORK_BETWEEN_POLLS / 8 : 16)) {
            return false;
        }
        sleeps ? sc_thread_nap() : sc_thread_yield();
    }
    return self->task.status == SIMDCLIP_OK && self->run->status == SIMDCLIP_OK;
}

static bool hand_over_in_turn(void *context, const sc_output *batch) {
    worker *self = context;
    return wait_for(self, &self->run->turn, self->chunk) &&
           sc_buffer_hand_over(self->run->output->buffer, batch);
}

/* Claims room for the chunk, ends the turn, and copies. */
static bool append_in_turn(worker *self) {
    shared_run *run = self->run;
    sc_output *output = run->output;
    const sc_counts more = self->own.count;
    /* Growing may move the arrays, so it must wait for those who still copy into them. */
    const bool grows = output->buffer && !sc_output_fits(output, more);
    if (grows && !wait_for(self, &run->copying, 0)) {
        return false;
    }
    output->task = &self->task;
    const bool fits = sc_output_reserve(output, more);
    if (grows && !fits) {
        return false;
    }
    self->claimed = *output;
    sc_counts_add(&output->count, more);
    run->copying++;
    run->turn = self->chunk + 1;
    if (fits && !self->own.visible) {
        sc_output_copy(&self->own, &self->claimed);
    }
    run->copying--;
    return true;
}

static bool clip_chunk(worker *self, size_t chunk) {
    shared_run *run = self->run;
    const sc_items *items = run->items;
    sc_output *own = &self->own;
    /* Guess that the chunks since this thread's last one had as many pieces as that one. */
    own->final_columns = run->has_sink || own->visible ? NULL : &self->claimed.columns;
    own->final_first = self->claimed.count.pieces + (chunk - self->chunk) * own->count.pieces;
    own->count = (sc_counts){0};
    own->invalid = 0;
    self->chunk = chunk;
    const size_t first = sc_first_item_from(items, chunk * items->chunk_size);
    const size_t past = chunk + 1 == run->chunks
                            ? items->count
                            : sc_first_item_from(items, (chunk + 1) * items->chunk_size);
    if (first < past && !items->clip(items->input, &self->call, first, past, own)) {
        return sc_task_fail(&self->task, SIMDCLIP_OUT_OF_MEMORY);
    }
    if (!wait_for(self, &run->turn, chunk)) {
        return false;
    }
    run->output->invalid += own->invalid;
    if (!run->has_sink) {
        return append_in_turn(self);
    }
    if (!sc_buffer_drain(own)) {
        return false;
    }
    run->turn = chunk + 1;
    return true;
}

static void work(void *context, size_t thread) {
    shared_run *run = context;
    const sc_task *caller = run->call->task;
    /* Without an answer to keep the memory, it is kept at least from one chunk to the next. */
    sc_pool own_pool = {.allocator = &sc_default_allocator};
    sc_pool *pool = caller->pool ? sc_pool_of_thread(caller->pool, thread) : &own_pool;
    pool->was_refused = false;
    worker self = {run,
                   {pool, thread == 0 ? caller->interrupt : NULL, &run->status, .work = 0},
                   *run->call,
                   .claimed = run->at_start};
    self.call.task = &self.task;
    sc_buffer buffer = sc_buffer_in(pool, run->format);
    buffer.sink = run->has_sink ? hand_over_in_turn : NULL;
    buffer.sink_context = &self;
    /* With a mask, each row has its place from the start, so threads write straight there. */
    self.own = run->at_start.visible ? run->at_start : (sc_output){.buffer = &buffer};
    bool goes_on = sc_output_open(&self.own, &self.task, run->format.kind, run->format.dimensions,
                                  run->at_start.cell != NULL);
    for (size_t chunk; goes_on && (chunk = run->next_chunk++) < run->chunks;) {
        goes_on = clip_chunk(&self, chunk);
    }
    /* Only the calling thread polls the interrupt, so it stays until the others are done. */
    if (goes_on && self.task.interrupt) {
        wait_for(&self, &run->turn, run->chunks);
    }
    sc_buffer_free(&buffer);
    sc_pool_empty(&own_pool);
}

SC_NO_INLINE void run_on_threads(const sc_items *items, const sc_call *call, size_t chunks,
                                 sc_output *output) {
    const size_t threads = call->threads < chunks ? call->threads : chunks;
    if (call->task->pool && !sc_pool_add_threads(call->task->pool, threads)) {
        sc_task_fail(call->task, SIMDCLIP_OUT_OF_MEMORY);
        return;
    }
    const sc_buffer *buffer = output->buffer;
    shared_run run = {items,
                      call,
                      output,
                      *output,
                      buffer ? buffer->format : sc_format_of(output),
                      sc_output_has_sink(output),
                      .chunks = chunks};
    sc_run_on_threads(threads, work, &run);
    output->task = call->task;
    if (run.status != SIMDCLIP_OK) {
        sc_task_fail(call->task, (simdclip_status)run.status);
    }
}

void sc_run_items(const sc_items *items, const sc_call *call, sc_output *output) {
    if (call->threads > 1 && items->count > 1 && items->chunk_size > 0) {
        const size_t size = position_of(items, items->count) - position_of(items, 0);
        if (size > items->chunk_size) {
            run_on_threads(items, call, (size - 1) / items->chunk_size + 1, output);
            return;
        }
    }
    if (items->count > 0 && !items->clip(items->input, call, 0, items->count, output)) {
        sc_task_fail(call->task, SIMDCLIP_OUT_OF_MEMORY);
    }
}
