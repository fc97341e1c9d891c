/* Calls the library on a range of a batch, in the chosen type, and owns the answer. */
#ifndef CLI_RUN_CLIPPER_H
#define CLI_RUN_CLIPPER_H

#include "../formats/writer.h"

/* The library's arrays for areas, beyond those that it shares with lines. */
typedef struct area_arrays {
    int64_t *part_offsets, *offsets;
    size_t *source;
    uint8_t *flags;
    uint64_t *cell;
    size_t capacity;
} area_arrays;

typedef struct clipper {
    const simdclip_window *window;
    simdclip_options options;
    simdclip_type type;
    bool segments;
    pieces answer;
    simdclip_result result;
    /* Of the last answer: the library's time, and what it dropped for a NaN or infinite position.
     */
    double seconds;
    size_t invalid_segments, invalid_polygons;
    size_t capacity, coordinate_capacity;
    area_arrays area_input, area_output;
    void *narrow_input, *narrow_output; /* for the types of four bytes */
    size_t narrow_input_capacity, narrow_output_capacity;
} clipper;

/* Clips features [first, last). Gives SIMDCLIP_OUTPUT_TOO_SMALL, and no answer, if that would have
 * more than `vertex_limit` vertices. */
simdclip_status clipper_run(clipper *self, const batch *lines, size_t first, size_t last,
                            size_t vertex_limit);
void clipper_free(clipper *self);

double clock_seconds(void);

#endif
