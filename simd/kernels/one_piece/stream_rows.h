/* Loads, stores and queues SIMD vectors of plain segments, for the kernel that clips them from the
 * caller's arrays straight to the output. A plain segment has only x and y, and only its clipped
 * ends are wanted. A row is one segment. The arrays are either four columns (x0, y0, x1, y1), or
 * "packed" with those four interleaved. */
#ifndef SC_KERNELS_ONE_PIECE_STREAM_ROWS_H
#define SC_KERNELS_ONE_PIECE_STREAM_ROWS_H

#include "kernels/convert/transpose.h"

/* How far ahead of use each column is fetched, in bytes. */
enum { INPUT_LEAD = 1024, OUTPUT_LEAD = 512 };

/* A local copy, which the compiler can keep in registers. If `packed` is a constant, it also drops
 * the code for the other layout. */
SC_INLINE sc_plain_columns hold_columns(const sc_plain_columns *columns, bool packed) {
    return (sc_plain_columns){{columns->at[0], columns->at[1], columns->at[2], columns->at[3]},
                              packed};
}

SC_INLINE vsegment load_rows(const sc_plain_columns *from, size_t row) {
    vsegment s;
    if (from->packed) {
        vreal columns[4];
        load_transposed(from->at[0] + 4 * row, 4, columns);
        s.start[0] = columns[0];
        s.start[1] = columns[1];
        s.end[0] = columns[2];
        s.end[1] = columns[3];
    } else {
        s.start[0] = v_load(from->at[SC_X0] + row);
        s.start[1] = v_load(from->at[SC_Y0] + row);
        s.end[0] = v_load(from->at[SC_X1] + row);
        s.end[1] = v_load(from->at[SC_Y1] + row);
    }
    return s;
}

SC_INLINE void store_rows(const sc_plain_columns *to, size_t row, const vsegment *s) {
    if (to->packed) {
        vreal columns[] = {s->start[0], s->start[1], s->end[0], s->end[1]};
        store_transposed(to->at[0] + 4 * row, 4, columns);
    } else {
        v_store(to->at[SC_X0] + row, s->start[0]);
        v_store(to->at[SC_Y0] + row, s->start[1]);
        v_store(to->at[SC_X1] + row, s->end[0]);
        v_store(to->at[SC_Y1] + row, s->end[1]);
    }
}

/* Fetches the four cache lines of SC_MAX_LANES rows, `lead` bytes of each column past `row`. */
SC_INLINE void prefetch_rows(const sc_plain_columns *columns, size_t row, size_t lead) {
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const size_t offset = row * sizeof(real) + lead;
        sc_prefetch(columns->packed ? (uintptr_t)columns->at[0] + 4 * offset + 64 * i
                                    : (uintptr_t)columns->at[i] + offset);
    }
}

/* How many rows are tested for misses between two rounds of cuts: few enough that the prefetches
 * keep memory busy. */
enum { STEP_ROWS = 2048 / sizeof(real) };

/* Room for a step's rows, the partial vector that the last step left, and a store that overruns by
 * a vector. */
enum { QUEUE_ROWS = STEP_ROWS + 2 * SC_MAX_LANES };

/* Segments that wait to be cut. */
typedef struct queue {
    _Alignas(64) real column[4][QUEUE_ROWS];
    real number[QUEUE_ROWS];
    sc_plain_columns columns;
    size_t count;
} queue;

SC_INLINE void open_queue(queue *q) {
    for (size_t i = 0; i < 4; i++) {
        q->columns.at[i] = q->column[i];
    }
    q->columns.packed = false;
    q->count = 0;
}

/* Stores whole vectors, with the kept lanes first. */
SC_INLINE void store_kept_rows(const sc_plain_columns *to, size_t row, const vsegment *s,
                               vpacking packing) {
    v_store(to->at[SC_X0] + row, v_pack(packing, s->start[0]));
    v_store(to->at[SC_Y0] + row, v_pack(packing, s->start[1]));
    v_store(to->at[SC_X1] + row, v_pack(packing, s->end[0]));
    v_store(to->at[SC_Y1] + row, v_pack(packing, s->end[1]));
}

/* Adds the kept lanes to a queue that has `count` rows, and returns the new count. */
SC_INLINE size_t enqueue(queue *q, size_t count, const vsegment *s, const vreal *numbers,
                         vmask keep) {
    SC_ASSERT(count + LANES <= QUEUE_ROWS);
    const vpacking packing = m_packing(keep);
    const sc_plain_columns to = {{q->column[0], q->column[1], q->column[2], q->column[3]}, false};
    store_kept_rows(&to, count, s, packing);
    if (numbers) {
        v_store(q->number + count, v_pack(packing, *numbers));
    }
    return count + m_count(keep);
}

/* Fills the last vector with copies of a real row, so that stale data in its spare lanes cannot
 * force the slow path. */
SC_INLINE void pad_rows(const sc_plain_columns *columns, size_t count) {
    SC_ASSERT(count > 0 && !columns->packed);
#pragma GCC unroll 4
    for (size_t column = 0; column < 4; column++) {
        v_store(columns->at[column] + count, v_splat(columns->at[column][0]));
    }
}

/* Rows [next, past) of some columns. A row's number is in `numbers`, or else is its index. */
typedef struct row_range {
    const sc_plain_columns *columns;
    const real *numbers;
    size_t next, past;
} row_range;

/* Records that the range's next `count` rows have been written to the sink: notes which input row
 * each came from, if that is wanted, and advances both. */
SC_INLINE void count_results(row_range *from, size_t count, sc_stream *sink) {
    if (sink->source) {
        size_t *source = sink->source + sink->kept;
        const size_t first = sink->first_source, next = from->next;
        const real *numbers = from->numbers;
        for (size_t i = 0; i < count; i++) {
            source[i] = first + (numbers ? (unsigned)(int)numbers[next + i] : next + i);
        }
    }
    for (size_t i = 0; sink->rows && i < count; i += LANES) {
        vreal numbers = v_lane_numbers() + (real)(int)(from->next + i);
        if (from->numbers) {
            numbers = v_load(from->numbers + from->next + i);
        }
        v_store(sink->rows + sink->kept + i, numbers);
    }
    sink->kept += count;
    from->next += count;
}

#endif
