/* Built once for each VECTOR_BYTES, under the name KERNEL_NAME. Stores are ordinary ones, which
 * leave the answer in the cache as every contender does. */
#include "limit.h"

#include <string.h>

typedef uint64_t vector __attribute__((vector_size(VECTOR_BYTES)));

/* Folding the input into the output is what obliges the compiler to read it. */
static inline vector fold_line(vector folded, const char *line) {
    for (size_t at = 0; at < CACHE_LINE; at += sizeof(vector)) {
        vector loaded;
        memcpy(&loaded, line + at, sizeof loaded);
        folded ^= loaded;
    }
    return folded;
}

static inline void fill_line(char *line, vector value) {
    for (size_t at = 0; at < CACHE_LINE; at += sizeof(vector)) {
        memcpy(line + at, &value, sizeof value);
    }
}

/* Moves whole cache lines, so buffers have a line to spare. Writes are spread evenly among the
 * reads, so that the two overlap. */
__attribute__((always_inline)) static inline void move(const traffic work, const size_t streams,
                                                       const prefetch_plan plan) {
    vector folded = {0};
    const size_t in_bytes = (work.in_bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    size_t written = 0, owed = 0;
    for (size_t read = 0; read < in_bytes; read += CACHE_LINE) {
        for (size_t stream = 0; stream < streams; stream++) {
            const char *line = work.in[stream] + read;
            if (plan.level1) {
                __builtin_prefetch(line + plan.level1, 0, 3);
            }
            if (plan.level2) {
                __builtin_prefetch(line + plan.level2, 0, 2);
            }
            folded = fold_line(folded, line);
        }
        for (owed += work.out_bytes; owed >= in_bytes; owed -= in_bytes) {
            for (size_t stream = 0; stream < streams; stream++) {
                if (plan.output) {
                    __builtin_prefetch(work.out[stream] + written + plan.output, 1, 3);
                }
                fill_line(work.out[stream] + written, folded);
            }
            written += CACHE_LINE;
        }
    }
    for (size_t stream = 0; stream < streams; stream++) {
        fill_line(work.out[stream] + written, folded);
    }
}

void KERNEL_NAME(const traffic *work, const prefetch_plan *plan) {
    /* A constant count keeps each stream's pointer in a register. */
    if (work->streams == 4) {
        move(*work, 4, *plan);
    } else if (work->streams == 1) {
        move(*work, 1, *plan);
    } else {
        move(*work, work->streams, *plan);
    }
}
