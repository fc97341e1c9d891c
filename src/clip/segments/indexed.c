/* Segments given as pairs of indices. They are gathered into rows, a chunk at a time, which then go
 * the way of any others. */
#include "batch.h"
#include "clip/drivers.h"
#include "core/report.h"

#include <string.h>

/* A chunk leaves half of a small level 1 cache to the kernels. */
enum { CHUNK_BYTES = 16 * 1024, CHECKED_INDICES = 128 };

/* How far ahead to prefetch vertices and indices, once for each group. */
enum { GROUP_INDICES = 16, LEAD_INDICES = 512, LEAD_BYTES = 4096 };

SC_INLINE uint32_t index_at(const void *indices, size_t index_bytes, size_t i) {
    return index_bytes == 2 ? ((const uint16_t *)indices)[i] : ((const uint32_t *)indices)[i];
}

SC_INLINE void gather(const sc_indexed *input, size_t index_bytes, size_t dimensions, size_t first,
                      size_t count, real *restrict rows) {
    const char *vertices = (const char *)input->vertices;
    const void *indices = (const char *)input->indices + 2 * first * index_bytes;
    const size_t stride = input->stride_bytes, left = 2 * (input->count - first);
    const size_t bytes = dimensions * sizeof(real);
    size_t i = 0;
    for (; i + GROUP_INDICES <= 2 * count && i + LEAD_INDICES < left; i += GROUP_INDICES) {
        /* A mesh keeps neighbouring vertices close in memory, so one prefetch serves a group. */
        sc_prefetch((uintptr_t)indices + i * index_bytes + LEAD_BYTES);
        sc_prefetch((uintptr_t)vertices +
                    index_at(indices, index_bytes, i + LEAD_INDICES) * stride);
#pragma GCC unroll 16
        for (size_t k = 0; k < GROUP_INDICES; k++) {
            memcpy(rows + (i + k) * dimensions,
                   vertices + index_at(indices, index_bytes, i + k) * stride, bytes);
        }
    }
    for (; i < 2 * count; i++) {
        memcpy(rows + i * dimensions, vertices + index_at(indices, index_bytes, i) * stride, bytes);
    }
}

SC_INLINE void gather_by_dimensions(const sc_indexed *input, size_t index_bytes, size_t first,
                                    size_t count, real *rows) {
    if (input->dimensions == 2) {
        gather(input, index_bytes, 2, first, count, rows);
    } else if (input->dimensions == 3) {
        gather(input, index_bytes, 3, first, count, rows);
    } else {
        gather(input, index_bytes, 4, first, count, rows);
    }
}

static sc_columns columns_of_rows(real *rows, size_t dimensions) {
    sc_columns columns = {.count = 2 * dimensions, .stride = 2 * dimensions};
    for (size_t axis = 0; axis < dimensions; axis++) {
        columns.at[sc_start_column(axis)] = rows + axis;
        columns.at[sc_end_column(axis)] = rows + dimensions + axis;
    }
    SC_TYPED(sc_columns_detect_rows)(&columns);
    return columns;
}

bool SC_TYPED(sc_clip_indexed_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                                    sc_output *output) {
    const sc_indexed *input = batch->indexed;
    const size_t most = CHUNK_BYTES / sizeof(real) / (input->dimensions == 2 ? 4 : 8);
    real *rows = sc_allocate(batch->call->task->pool, CHUNK_BYTES, 1);
    bool done = rows != NULL;
    sc_segment_batch chunk = *batch;
    chunk.indexed = NULL;
    for (; done && first < past && sc_task_continues(batch->call->task, 0); first = chunk.count) {
        const size_t count = past - first < most ? past - first : most;
        chunk.input = columns_of_rows(rows, input->dimensions);
        chunk.first_row = first;
        chunk.count = first + count;
        if (input->index_bytes == 2) {
            gather_by_dimensions(input, 2, first, count, rows);
        } else {
            gather_by_dimensions(input, 4, first, count, rows);
        }
        done = SC_TYPED(sc_clip_rows)(&chunk, first, chunk.count, output);
    }
    sc_release(batch->call->task->pool, rows);
    return done;
}

/* Where the first index above `most` is, or else the count. It tests groups without a branch. */
SC_INLINE size_t first_above(const void *indices, size_t index_bytes, size_t count, uint32_t most) {
    size_t first = 0;
    for (; first + CHECKED_INDICES <= count; first += CHECKED_INDICES) {
        for (size_t line = 0; line < CHECKED_INDICES * index_bytes; line += 64) {
            sc_prefetch((uintptr_t)indices + first * index_bytes + line + LEAD_BYTES);
        }
        uint32_t above = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < CHECKED_INDICES; i++) {
            above |= -(uint32_t)(index_at(indices, index_bytes, first + i) > most);
        }
        if (above) {
            break;
        }
    }
    while (first < count && index_at(indices, index_bytes, first) <= most) {
        first++;
    }
    return first;
}

static simdclip_status check_indices(const sc_indexed *input, simdclip_result *result) {
    const size_t count = 2 * input->count, last = input->vertex_count - 1;
    size_t bad = count;
    if (input->vertex_count == 0) {
        bad = 0;
    } else if (input->index_bytes == 2 && last < UINT16_MAX) {
        bad = first_above(input->indices, 2, count, (uint32_t)last);
    } else if (input->index_bytes == 4 && last < UINT32_MAX) {
        bad = first_above(input->indices, 4, count, (uint32_t)last);
    }
    return bad == count
               ? SIMDCLIP_OK
               : sc_fail(result, SIMDCLIP_BAD_INPUT,
                         "indices[%zu], the %s of segment %zu, is %zu, but there are %zu vertices",
                         bad, bad % 2 ? "end" : "start", bad / 2,
                         (size_t)index_at(input->indices, input->index_bytes, bad),
                         input->vertex_count);
}

static simdclip_status check_buffers(const simdclip_window *window, const sc_indexed *input,
                                     simdclip_result *result) {
    const size_t least = window ? sc_shape_dimensions(window->shape) : 2;
    if (input->dimensions < least || input->dimensions > 4) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "a vertex has %zu dimensions, and with this window may have %zu to 4",
                       input->dimensions, least);
    }
    if (input->stride_bytes < input->dimensions * sizeof(real)) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                       "stride_bytes is %zu, less than the %zu bytes of a vertex's coordinates",
                       input->stride_bytes, input->dimensions * sizeof(real));
    }
    if (input->index_bytes != 2 && input->index_bytes != 4) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "index_bytes is %zu, and may be 2 or 4",
                       input->index_bytes);
    }
    if (!input->indices || (!input->vertices && input->vertex_count)) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the input's %s are NULL",
                       input->indices ? "vertices" : "indices");
    }
    return check_indices(input, result);
}

simdclip_status SC_TYPED(sc_clip_indexed)(const simdclip_window *window, const sc_indexed *input,
                                          sc_output *output, const simdclip_options *options,
                                          simdclip_result *result) {
    sc_result_clear(result);
    sc_indexed given = *input;
    given.dimensions = given.dimensions ? given.dimensions : 2;
    given.stride_bytes = given.stride_bytes ? given.stride_bytes : given.dimensions * sizeof(real);
    sc_segment_batch batch = {.count = given.count};
    real stand_in[SC_COORDINATE_COLUMNS]; /* tells the checks which coordinates the input has */
    const simdclip_status status =
        given.count ? check_buffers(window, &given, result) : SIMDCLIP_OK;
    if (status != SIMDCLIP_OK) {
        return status;
    }
    batch.input = columns_of_rows(stand_in, given.dimensions <= 4 ? given.dimensions : 2);
    batch.indexed = &given;
    return SC_TYPED(sc_clip_batch)(window, options, SC_TYPE, &batch, output, result);
}

simdclip_status SC_TYPED(simdclip_clip_indexed)(const simdclip_window *window,
                                                const sc_indexed *input,
                                                const SC_TYPED(simdclip_segment_output) * output,
                                                const simdclip_options *options,
                                                simdclip_result *result) {
    if (!input || !output || !result) {
        return sc_fail_for_null(result);
    }
    sc_output fixed;
    sc_wrap_segment_output(output, &fixed);
    return SC_TYPED(sc_clip_indexed)(window, input, &fixed, options, result);
}
