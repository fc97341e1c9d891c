/* Calls the library on a range of a batch, in the chosen type, and owns the answer. */
#ifndef CLI_RUN_CLIPPER_H
#define CLI_RUN_CLIPPER_H

#include "base/writer.h"

typedef struct clipper {
    const simdclip_window *window;
    simdclip_options options;
    simdclip_type type;
    bool segments;
    pieces answer;
    simdclip_result result;
    double seconds; /* that the library took for the last answer */
    size_t capacity, coordinate_capacity;
    void *narrow_input, *narrow_output; /* for the types of four bytes */
    size_t narrow_input_capacity, narrow_output_capacity;
} clipper;

/* Clips parts [first, first + count). Gives SIMDCLIP_OUTPUT_TOO_SMALL, and no answer, if that
 * would have more than `vertex_limit` vertices. */
simdclip_status clipper_run(clipper *self, const batch *lines, size_t first, size_t count,
                            size_t vertex_limit);
void clipper_free(clipper *self);

double clock_seconds(void);

#endif
