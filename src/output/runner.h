/* Runs a batch call of any kind, on one thread or several, and keeps its pieces in input order. */
#ifndef SC_OUTPUT_RUNNER_H
#define SC_OUTPUT_RUNNER_H

#include "dispatch/dispatch.h"
#include "output.h"

/* The input of a call, as a sequence of items such as segments, lines or areas. */
typedef struct sc_items {
    const void *input; /* what the two functions get; threads share it, and must not change it */
    size_t count;
    /* Clips items [first, past), and appends their pieces to the output. False if memory ran out
     * or the call was stopped. */
    bool (*clip)(const void *input, const sc_call *call, size_t first, size_t past,
                 sc_output *output);
    /* Where an item starts in the input, in vertices or bytes, for any item up to `count`. If this
     * is NULL, all items are of size 1. */
    size_t (*position)(const void *input, size_t item);
    /* A thread takes the items that start within this distance, whose pieces should fit its cache.
     * If it is 0, the call is not worth more than one thread. */
    size_t chunk_size;
} sc_items;

/* Clips all the items into an open output. The call's task records any failure. */
void sc_run_items(const sc_items *items, const sc_call *call, sc_output *output);

/* The first item that starts at least `distance` after item 0, or else the count. */
size_t sc_first_item_from(const sc_items *items, size_t distance);

#endif
