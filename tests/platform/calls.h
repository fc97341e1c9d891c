/* Each makes calls of one kind on fresh input, and adds the answers to the sample's hash. */
#ifndef TEST_CALLS_H
#define TEST_CALLS_H

#include "sample.h"

typedef void hashed_calls(sample *s, const simdclip_window *window, size_t axes);

hashed_calls hash_segments, hash_infinite_lines, hash_single_segments, hash_named_algorithms;
hashed_calls hash_areas, hash_prepared_areas, hash_indexed_segments;
hashed_calls hash_polylines, hash_prepared_lines, hash_wkb, hash_grid_lines;

/* The next of the options that the window takes, from number 0; false after the last. */
static inline bool choose_options(const sample *s, const simdclip_window *window, size_t number,
                                  simdclip_options *options) {
    *options = s->options;
    if (window->shape == SIMDCLIP_ZONES) {
        options->edges = (simdclip_edges)number;
        return number <= SIMDCLIP_EDGES_HALF_OPEN;
    }
    options->keep = (simdclip_keep)number;
    options->edges = number == 1 ? SIMDCLIP_EDGES_OPEN : SIMDCLIP_EDGES_CLOSED;
    return number <= (window->shape == SIMDCLIP_GRID ? SIMDCLIP_KEEP_INSIDE : SIMDCLIP_KEEP_BOTH);
}

#endif
