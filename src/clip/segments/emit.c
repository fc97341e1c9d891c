/* Writes a block's results to the output. A kernel has left them in a "stage": columns that hold
 * the visible part of each row that has one, and that row's number. They are either appended, or,
 * if the output has a visibility mask, each put in its own row. */
#include "batch.h"

#include <string.h>

void SC_TYPED(sc_write_stage)(const sc_segment_batch *batch, const sc_stage *stage, size_t count,
                              const sc_columns *to, size_t first) {
    const real *from[SC_COORDINATE_COLUMNS];
    for (size_t i = 0; i < SC_COORDINATE_COLUMNS; i++) {
        from[i] = stage->column[i];
    }
    SC_TYPED(sc_write_columns)(batch->kernels, from, count, to, first);
}

void SC_TYPED(sc_emit_compacted)(const sc_segment_batch *batch, size_t first, const sc_stage *stage,
                                 sc_output *output) {
    const size_t count = stage->count;
    size_t at;
    if (count == 0 || !sc_output_add_segments(output, count, &at)) {
        return;
    }
    SC_TYPED(sc_write_stage)(batch, stage, count, &output->columns, at);
    if (output->source) {
        size_t *source = output->source + at;
        for (size_t slot = 0; slot < count; slot++) {
            source[slot] = first + (unsigned)(int)stage->column[SC_ROW][slot];
        }
    }
    if (output->t0) {
        memcpy(sc_t_from_row(output, false, at), stage->column[SC_T0], count * sizeof(real));
    }
    if (output->t1) {
        memcpy(sc_t_from_row(output, true, at), stage->column[SC_T1], count * sizeof(real));
    }
    if (output->flags) {
        uint8_t *flags = output->flags + at;
        for (size_t slot = 0; slot < count; slot++) {
            flags[slot] = (uint8_t)(int)stage->column[SC_FLAGS][slot];
        }
    }
}

/* Gives hidden rows the value `hidden`, and each visible row its own t. */
static void spread_t(real *t, real hidden, size_t count, const uint16_t *rows, const real *from,
                     size_t visible) {
    sc_fill_reals(t, hidden, count);
    sc_scatter(from, rows, visible, t);
}

/* Writes two neighbouring columns of the stage to their rows. */
static void spread_pair(const sc_stage *stage, size_t column, const uint16_t *rows,
                        const sc_columns *to, size_t first) {
    const real *from[] = {stage->column[column], stage->column[column + 1]};
    const size_t count = stage->count, stride = to->stride;
    if (to->integers) {
        int32_t *pair[] = {to->at[column], to->at[column + 1]};
        for (size_t slot = 0; slot < count; slot++) {
            const size_t index = (first + (size_t)rows[slot]) * stride;
            pair[0][index] = (int32_t)from[0][slot];
            pair[1][index] = (int32_t)from[1][slot];
        }
        return;
    }
    real *pair[] = {(real *)to->at[column] + first * stride,
                    (real *)to->at[column + 1] + first * stride};
#pragma GCC unroll 2
    for (size_t slot = 0; slot < count; slot++) {
        const size_t index = (size_t)rows[slot] * stride;
        pair[0][index] = from[0][slot];
        pair[1][index] = from[1][slot];
    }
}

/* Writes each row's visible part, or else its input. */
static void write_aligned_columns(const sc_segment_batch *batch, size_t first,
                                  const sc_block *block, const sc_stage *stage,
                                  const uint16_t *rows, const sc_columns *to) {
    const size_t visible = stage->count;
    if (visible == block->count) {
        SC_TYPED(sc_write_stage)(batch, stage, visible, to, first);
        return;
    }
    if (!batch->in_place && sc_columns_are_arrays(to)) {
        real *arrays[SC_COORDINATE_COLUMNS];
        sc_arrays_from_row(to, first, arrays);
        batch->kernels->copy_rows(block->column, to->count, block->count, arrays);
    } else if (!batch->in_place) {
        SC_TYPED(sc_write_columns)(batch->kernels, block->column, block->count, to, first);
    }
    for (size_t i = 0; i < to->count; i += 2) {
        spread_pair(stage, i, rows, to, first);
    }
}

/* Bit i becomes the low bit of byte i. */
static uint64_t spread_bits(uint64_t bits) {
    return ((bits & 0x7f) * UINT64_C(0x0002040810204081) | (bits & 0x80) << 49) &
           UINT64_C(0x0101010101010101);
}

static void mark_whole_rows(const sc_stage *stage, size_t count, uint8_t *mask) {
    if (!stage->has_whole) {
        memset(mask, 0, count);
        return;
    }
    size_t row = 0;
    /* Only vector kernels leave rows whole, and every one of them is little-endian. */
    for (; row + 8 <= count; row += 8) {
        const uint64_t bytes = spread_bits(((const uint8_t *)stage->whole)[row / 8]);
        memcpy(mask + row, &bytes, sizeof bytes);
    }
    for (; row < count; row++) {
        mask[row] = stage->whole[row / 64] >> row % 64 & 1;
    }
}

void SC_TYPED(sc_emit_aligned)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                               const sc_stage *stage, sc_output *output) {
    const size_t count = block->count, visible = stage->count;
    uint16_t rows[SC_BLOCK_ROWS];
    uint8_t *mask = output->visible + first;
    mark_whole_rows(stage, count, mask);
    for (size_t slot = 0; slot < visible; slot++) {
        rows[slot] = (uint16_t)(int)stage->column[SC_ROW][slot];
        mask[rows[slot]] = 1;
    }
    write_aligned_columns(batch, first, block, stage, rows, &output->columns);
    for (size_t row = 0; output->source && row < count; row++) {
        output->source[first + row] = first + row;
    }
    if (output->t0) {
        spread_t(sc_t_from_row(output, false, first), 0, count, rows, stage->column[SC_T0],
                 visible);
    }
    if (output->t1) {
        spread_t(sc_t_from_row(output, true, first), 1, count, rows, stage->column[SC_T1], visible);
    }
    if (output->flags) {
        uint8_t *flags = output->flags + first;
        for (size_t row = 0; row < count; row++) {
            flags[row] = mask[row] ? 0 : SIMDCLIP_FLAG_OUTSIDE;
        }
        for (size_t slot = 0; slot < visible; slot++) {
            flags[rows[slot]] = (uint8_t)(int)stage->column[SC_FLAGS][slot];
        }
    }
    output->count.pieces += count;
}
