/* Moves coordinates between the caller's layout and a block's columns. */
#include "batch.h"

#include <string.h>

enum { BLOCK_BYTES = SC_BLOCK_ROWS * sizeof(real) };

void SC_TYPED(sc_columns_detect_rows)(sc_columns *columns) {
    columns->rows = NULL;
    if (columns->integers || columns->stride != columns->count) {
        return;
    }
    real *least = columns->at[0];
    for (size_t i = 1; i < columns->count; i++) {
        least = (uintptr_t)columns->at[i] < (uintptr_t)least ? columns->at[i] : least;
    }
    unsigned filled = 0;
    for (size_t i = 0; i < columns->count; i++) {
        const size_t place = ((uintptr_t)columns->at[i] - (uintptr_t)least) / sizeof(real);
        if (place < columns->count) {
            columns->column_at[place] = (uint8_t)i;
            filled |= 1U << place;
        }
    }
    columns->rows = filled + 1 == 1U << columns->count ? least : NULL;
}

static void copy_in(const sc_segment_batch *batch, size_t first, size_t count,
                    sc_block_buffer *buffer) {
    const sc_columns *input = &batch->input;
    const size_t start = first * input->stride;
    if (input->rows) {
        real *to[SC_COORDINATE_COLUMNS];
        for (size_t place = 0; place < input->count; place++) {
            to[place] = buffer->column[input->column_at[place]];
        }
        batch->kernels->split_rows(input->rows + start, input->count, count, to);
        return;
    }
    for (size_t i = 0; i < input->count; i++) {
        if (input->integers) {
            const int32_t *from = (const int32_t *)input->at[i] + start;
            for (size_t row = 0; row < count; row++) {
                buffer->column[i][row] = (real)from[row * input->stride];
            }
        } else {
            sc_copy_strided((const real *)input->at[i] + start, input->stride, buffer->column[i], 1,
                            count);
        }
    }
}

void SC_TYPED(sc_read_block)(const sc_segment_batch *batch, size_t first, sc_block *block,
                             sc_block_buffer *buffer) {
    const sc_columns *input = &batch->input;
    const bool ragged = block->count % SC_MAX_LANES != 0;
    const bool direct = input->stride == 1 && !input->integers && !ragged;
    if (!direct) {
        copy_in(batch, first, block->count, buffer);
    }
    const size_t next = (first + SC_BLOCK_ROWS) * input->stride *
                        (input->integers ? sizeof(int32_t) : sizeof(real));
    for (size_t i = 0; i < input->count; i++) {
        block->column[i] = direct ? (const real *)input->at[i] + first : buffer->column[i];
        block->ahead[i] = input->rows ? (uintptr_t)input->rows + next + i * BLOCK_BYTES
                                      : (uintptr_t)input->at[i] + next;
        if (ragged) {
            memset(buffer->column[i] + block->count, 0, SC_MAX_LANES * sizeof(real));
        }
    }
}

void SC_TYPED(sc_write_columns)(const sc_kernels *kernels, const real *const *from, size_t count,
                                const sc_columns *to, size_t first) {
    const size_t start = first * to->stride;
    if (count && to->rows) {
        const real *ordered[SC_COORDINATE_COLUMNS];
        for (size_t place = 0; place < to->count; place++) {
            ordered[place] = from[to->column_at[place]];
        }
        kernels->merge_rows(ordered, to->count, count, to->rows + start);
        return;
    }
    for (size_t i = 0; count && i < to->count; i++) {
        if (to->integers) {
            int32_t *column = (int32_t *)to->at[i] + start;
            for (size_t row = 0; row < count; row++) {
                column[row * to->stride] = (int32_t)from[i][row];
            }
        } else if (to->stride == 1) {
            memcpy((real *)to->at[i] + start, from[i], count * sizeof(real));
        } else {
            sc_copy_strided(from[i], 1, (real *)to->at[i] + start, to->stride, count);
        }
    }
}
