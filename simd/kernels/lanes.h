/* Loads SIMD vectors of segments, one segment to a lane, and stores the lanes that are kept. A
 * block is a few hundred input segments, one to a row, and the stage is the buffer where their
 * results wait to be written out. */
#ifndef SC_LANES_H
#define SC_LANES_H

#include "dispatch/kernels.h"
#include "vec/vec.h"

/* A segment in each lane. Coordinates are by axis: x, y, z, w. */
typedef struct vsegment {
    vreal start[4], end[4];
} vsegment;

/* Computing a cut (a segment's crossing of a boundary) is one chain of dependent operations, too
 * long for a processor to overlap with the next. So a kernel takes a "tile" of this many vectors
 * through one part of the chain before it starts the next part. */
enum { TILE_VECTORS = 8, TILE_LANES = TILE_VECTORS * LANES };

SC_INLINE size_t vectors_in_tile(size_t first, size_t count) {
    return count - first < TILE_LANES ? (count - first + LANES - 1) / LANES : TILE_VECTORS;
}

/* The lanes of the vector at `row` that lie within `count` rows. */
SC_INLINE vmask lanes_within(size_t row, size_t count) {
    return v_lt(v_lane_numbers(), v_splat((real)(int)(count - row)));
}

SC_INLINE vsegment load_in_plane(const sc_block *block, size_t row) {
    return (vsegment){{v_load(block->column[SC_X0] + row), v_load(block->column[SC_Y0] + row)},
                      {v_load(block->column[SC_X1] + row), v_load(block->column[SC_Y1] + row)}};
}

SC_INLINE vsegment load_from_block(const sc_block *block, size_t row, size_t dimensions) {
    SC_ASSERT(row < block->count && row % LANES == 0); /* so the load ends within the padding */
    vsegment segment;
#pragma GCC unroll 4
    for (size_t axis = 0; axis < dimensions; axis++) {
        const size_t start = sc_start_column(axis), end = sc_end_column(axis);
        sc_prefetch(block->ahead[start] + row * sizeof(real));
        sc_prefetch(block->ahead[end] + row * sizeof(real));
        segment.start[axis] = v_load(block->column[start] + row);
        segment.end[axis] = v_load(block->column[end] + row);
    }
    return segment;
}

/* Prefetches the cache lines that the stage's rows from `slot` will be copied to. */
SC_INLINE void prefetch_destination(const sc_block *block, size_t slot, size_t dimensions) {
#pragma GCC unroll 8
    for (size_t column = 0; column < 2 * dimensions; column++) {
        sc_prefetch(block->destination[column] + (slot + SC_MAX_LANES) * sizeof(real));
    }
}

/* Adds the kept lanes to a stage that has `count` rows, and returns the new count. */
SC_INLINE size_t pack_into_stage(sc_stage *stage, size_t count, const vsegment *segment,
                                 size_t dimensions, vreal rows, vmask keep) {
    SC_ASSERT(count + LANES <= SC_COLUMN_ROWS); /* the whole vector is stored */
    const vpacking packing = m_packing(keep);
#pragma GCC unroll 4
    for (size_t axis = 0; axis < dimensions; axis++) {
        v_store(stage->column[sc_start_column(axis)] + count,
                v_pack(packing, segment->start[axis]));
        v_store(stage->column[sc_end_column(axis)] + count, v_pack(packing, segment->end[axis]));
    }
    v_store(stage->column[SC_ROW] + count, v_pack(packing, rows));
    return count + m_count(keep);
}

#endif
