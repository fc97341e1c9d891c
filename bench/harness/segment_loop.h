/* The loop around any function that clips one segment at a time. */
#ifndef BENCH_SEGMENT_LOOP_H
#define BENCH_SEGMENT_LOOP_H

#include "batch.h"

#include <string.h>

typedef union segment_ends {
    float f32[4];
    double f64[4];
    int32_t i32[4];
} segment_ends;

/* Clips in place, and says whether anything is left. */
typedef bool segment_clipper(void *context, segment_ends *ends);

/* Always inlined, so that `size` is a constant and `clip` is inlined in turn: each contender gets
 * the loop that its user would write by hand. Needs separate arrays. */
__attribute__((always_inline)) static inline size_t clip_each(const batch *data, size_t first,
                                                              size_t count, size_t size,
                                                              segment_clipper *clip,
                                                              void *context) {
    const char *in[4];
    char *out[4];
    for (size_t column = 0; column < 4; column++) {
        in[column] = (const char *)data->in[column];
        out[column] = (char *)data->out[column];
    }
    size_t kept = 0;
    for (size_t i = first; i < first + count; i++) {
        segment_ends ends;
        for (size_t column = 0; column < 4; column++) {
            memcpy((char *)&ends + column * size, in[column] + i * size, size);
        }
        if (clip(context, &ends)) {
            for (size_t column = 0; column < 4; column++) {
                memcpy(out[column] + kept * size, (char *)&ends + column * size, size);
            }
            kept++;
        }
    }
    return kept;
}

#endif
