/* The memory behind an output whose arrays belong to the library. It lasts from one call to the
 * next, and only grows. With a sink it is emptied whenever it holds a batch, and so stays small. */
#ifndef SC_OUTPUT_BUFFER_H
#define SC_OUTPUT_BUFFER_H

#include "format.h"

/* Takes a batch of finished pieces, which is never empty. False to stop the call. */
typedef bool sc_batch_sink(void *context, const sc_output *batch);

/* Starts zeroed, but for the first five members. */
typedef struct sc_buffer {
    simdclip_allocator allocator; /* for the arrays */
    sc_pool *pool;                /* for the scratch memory of calls, or NULL */
    sc_format format;             /* sc_output_open sets its kind and dimensions */
    sc_batch_sink *sink;          /* optional */
    void *sink_context;

    sc_counts drained; /* what the sink has had since the output was opened */
    void *array[SC_ARRAYS];
    size_t element_size[SC_ARRAYS]; /* in the open format; 0 for an array that it lacks */
    size_t bytes[SC_ARRAYS];
} sc_buffer;

/* A buffer for use within one call, whose arrays come from the pool. */
static inline sc_buffer sc_buffer_in(sc_pool *pool, sc_format format) {
    return (sc_buffer){sc_pool_as_allocator(pool), pool, format, .sink = NULL};
}

/* Empties the output, and points it at the arrays of its buffer. False if memory ran out. */
bool sc_buffer_attach(sc_output *output);

/* Gives the buffer's sink a batch, which may be from another output. False to stop the call. */
bool sc_buffer_hand_over(sc_buffer *buffer, const sc_output *batch);

/* Hands the output's finished pieces to its buffer's sink, and removes them. */
bool sc_buffer_drain(sc_output *output);

/* Frees the room that the output's pieces do not use. */
void sc_buffer_shrink(sc_output *output);

/* Frees the arrays. The buffer can be used again. */
void sc_buffer_free(sc_buffer *buffer);

#endif
