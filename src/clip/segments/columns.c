/* Moves segments' coordinates between the caller's layout, which may be interleaved, strided or
 * i32, and the separate arrays of reals that kernels work on, a block of rows at a time. */
#include "batch.h"

#include <string.h>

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

static bool copy_in(const sc_segment_batch *batch, size_t first, size_t count,
                    sc_block_column *buffer) {
    const sc_columns *input = &batch->input;
    const size_t start = (first - batch->first_row) * input->stride;
    if (input->rows) {
        real *to[SC_COORDINATE_COLUMNS];
        for (size_t place = 0; place < input->count; place++) {
            to[place] = buffer[input->column_at[place]];
        }
        batch->kernels->split_rows((real *)input->rows + start, input->count, count, to);
        return true;
    }
    bool exact = true;
    for (size_t i = 0; i < input->count; i++) {
        if (input->integers) {
            const int32_t *from = (const int32_t *)input->at[i] + start;
            exact &= input->stride == 1 ? batch->kernels->widen_integers(from, count, buffer[i])
                                        : sc_widen_strided(from, input->stride, count, buffer[i]);
        } else if (input->stride == 1) {
            memcpy(buffer[i], (const real *)input->at[i] + start, count * sizeof(real));
        } else {
            sc_copy_strided((const real *)input->at[i] + start, input->stride, buffer[i], 1, count);
        }
    }
    return exact;
}

static size_t row_bytes(const sc_columns *columns) {
    return columns->stride * (columns->integers ? sizeof(int32_t) : sizeof(real));
}

uintptr_t SC_TYPED(sc_column_address)(const sc_columns *columns, size_t column, size_t first,
                                      size_t count) {
    const uintptr_t start = columns->rows ? (uintptr_t)columns->rows + column * count * sizeof(real)
                                          : (uintptr_t)columns->at[column];
    return start + first * row_bytes(columns);
}

bool SC_TYPED(sc_read_block)(const sc_segment_batch *batch, size_t first, const sc_output *output,
                             size_t expected, sc_block *block, sc_block_column *buffer) {
    const sc_columns *input = &batch->input;
    SC_ASSERT(block->count > 0 && block->count <= SC_BLOCK_ROWS);
    const bool ragged = block->count % SC_MAX_LANES != 0;
    const bool direct = sc_columns_are_arrays(input) && !ragged;
    if (!direct && !copy_in(batch, first, block->count, buffer)) {
        return false;
    }
    const sc_columns *destination =
        output->final_columns ? output->final_columns : &output->columns;
    const size_t written = output->visible ? first : output->final_first + output->count.pieces;
    block->destination_pitch = expected * row_bytes(destination);
    /* Past the input's end may lie pages that are not mapped, and each prefetch there costs a walk
     * of the page table. So the last blocks look no further than the input goes. */
    const size_t row = first - batch->first_row;
    const size_t later_blocks = (batch->count - first - 1) / SC_BLOCK_ROWS;
    const size_t next = later_blocks > 0 ? row + SC_BLOCK_ROWS : row;
    block->pitch = later_blocks > 1 ? SC_BLOCK_ROWS * row_bytes(input) : 0;
    for (size_t i = 0; i < input->count; i++) {
        block->column[i] = direct ? (const real *)input->at[i] + row : buffer[i];
        block->ahead[i] = SC_TYPED(sc_column_address)(input, i, next, SC_BLOCK_ROWS);
        block->destination[i] = SC_TYPED(sc_column_address)(destination, i, written, expected);
        if (ragged) {
            memset(buffer[i] + block->count, 0, SC_MAX_LANES * sizeof(real));
        }
    }
    return true;
}

void SC_TYPED(sc_write_columns)(const sc_kernels *kernels, const real *const *from, size_t count,
                                const sc_columns *to, size_t first) {
    const size_t start = first * to->stride;
    if (count && to->rows) {
        const real *ordered[SC_COORDINATE_COLUMNS];
        for (size_t place = 0; place < to->count; place++) {
            ordered[place] = from[to->column_at[place]];
        }
        kernels->merge_rows(ordered, to->count, count, (real *)to->rows + start);
        return;
    }
    for (size_t i = 0; count && i < to->count; i++) {
        if (to->integers && to->stride == 1) {
            kernels->narrow_integers(from[i], count, (int32_t *)to->at[i] + start);
        } else if (to->integers) {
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
