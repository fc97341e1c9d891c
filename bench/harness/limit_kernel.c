/* Built once for each VECTOR_BYTES. */
#include "limit.h"

#include <string.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif

typedef long long vector __attribute__((vector_size(VECTOR_BYTES)));

/* Folding the input into the output is what obliges the compiler to read it. */
static inline vector fold_line(vector folded, const char *line) {
    for (size_t at = 0; at < CACHE_LINE; at += sizeof(vector)) {
        vector loaded;
        memcpy(&loaded, line + at, sizeof loaded);
        folded ^= loaded;
    }
    return folded;
}

static inline void store_streaming(void *place, vector value) {
#if VECTOR_BYTES == 64
    _mm512_stream_si512(place, value);
#elif VECTOR_BYTES == 32
    _mm256_stream_si256(place, value);
#elif defined(__x86_64__)
    _mm_stream_si128(place, value);
#else
    memcpy(place, &value, sizeof value);
#endif
}

static inline void fill_line(char *line, vector value, bool streaming) {
    for (size_t at = 0; at < CACHE_LINE; at += sizeof(vector)) {
        if (streaming) {
            store_streaming(line + at, value);
        } else {
            memcpy(line + at, &value, sizeof value);
        }
    }
}

static inline size_t whole_lines(size_t bytes) {
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

/* Moves whole cache lines. Writes are spread evenly among the reads, so that the two overlap. */
__attribute__((always_inline)) static inline bytes_moved
move(const traffic work, const size_t streams, const limit_plan plan) {
    vector folded = {0};
    const size_t in_bytes = whole_lines(work.in_bytes), out_bytes = whole_lines(work.out_bytes);
    size_t read = 0, written = 0, owed = 0;
    for (; read < in_bytes; read += CACHE_LINE) {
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
        for (owed += out_bytes; owed >= in_bytes; owed -= in_bytes) {
            for (size_t stream = 0; stream < streams; stream++) {
                if (plan.output) {
                    __builtin_prefetch(work.out[stream] + written + plan.output, 1, 3);
                }
                fill_line(work.out[stream] + written, folded, plan.streaming);
            }
            written += CACHE_LINE;
        }
    }
#ifdef __x86_64__
    if (plan.streaming) {
        _mm_sfence();
    }
#endif
    return (bytes_moved){read * streams, written * streams};
}

bytes_moved FOR_THIS_WIDTH(limit_kernel)(const traffic *work, const limit_plan *plan) {
    /* A constant count keeps each stream's pointer in a register. */
    if (work->streams == 4) {
        return move(*work, 4, *plan);
    }
    return work->streams == 1 ? move(*work, 1, *plan) : move(*work, work->streams, *plan);
}
