/* The exact SIMD clip of segments against a volume: a 3D box, the viewing pyramid or a frustum. A
 * block is a few hundred input segments, one to a row, and the stage is the buffer where their
 * results wait to be written out.
 *
 * A first pass (the "screen") drops sure misses, and guesses which face cuts each outside end. A
 * second computes the cuts in double-word precision, which also proves the guesses. Unproved lanes
 * go to exact scalar arithmetic. Both passes work on a "tile" of several vectors at a time, so that
 * the CPU can overlap their long chains of operations. */
#include "blocks.h"
#include "volume_cuts.h"

/* These stage columns carry each end's face from the screen to the cuts: 0 for an end that stays,
 * and NaN where the segment is not finite. */
enum { FACES = SC_ROW + 1 };

SC_INLINE vsegment load_columns(const real *const *columns, size_t row, size_t dimensions) {
    vsegment segment;
#pragma GCC unroll 4
    for (size_t axis = 0; axis < dimensions; axis++) {
        segment.start[axis] = v_load(columns[sc_start_column(axis)] + row);
        segment.end[axis] = v_load(columns[sc_end_column(axis)] + row);
    }
    return segment;
}

/* What the screen found for a tile of vectors. The columns are those of the stage from SC_ROW on.
 */
typedef struct screened_tile {
    real column[3][TILE_VECTORS * LANES];
    vmask keep[TILE_VECTORS];
    size_t first, vectors; /* its first row in the block, and its length */
} screened_tile;

SC_INLINE void screen_tile(const vvolume *volume, const sc_block *block, screened_tile *tile) {
    const size_t first = tile->first, vectors = tile->vectors;
    const vreal count = v_splat((real)(int)block->count);
    vreal rows = v_lane_numbers() + (real)(int)first;
    for (size_t i = 0; i < vectors; i++, rows += (real)LANES) {
        const vsegment segment =
            load_columns(block->column, first + i * LANES, sc_shape_dimensions(volume->shape));
        const vguess guess = guess_faces(volume, &segment);
        const vreal entry = v_select(v_lt(guess.margin[0], v_zero()), guess.face[0], v_zero());
        const vreal exit = v_select(v_lt(guess.margin[1], v_zero()), guess.face[1], v_zero());
        v_store(tile->column[0] + i * LANES, rows);
        v_store(tile->column[1] + i * LANES,
                v_select(guess.finite, entry, v_splat((real)__builtin_nan(""))));
        v_store(tile->column[2] + i * LANES, exit);
        tile->keep[i] = m_and_not(v_lt(rows, count), guess.misses);
    }
}

SC_INLINE void pack_column(const real *from, const vpacking *packings, const size_t *slots,
                           size_t vectors, real *to) {
#pragma GCC unroll 8
    for (size_t i = 0; i < vectors; i++) {
        v_store(to + slots[i], v_pack(packings[i], v_load(from + i * LANES)));
    }
}

/* Adds the survivors of some of the tile's vectors, from its row `at`, to the stage. Going by
 * column keeps the packings in registers. */
SC_INLINE void pack_vectors(const sc_block *block, const screened_tile *tile, size_t at,
                            size_t vectors, sc_stage *stage) {
    vpacking packings[TILE_VECTORS];
    size_t slots[TILE_VECTORS], count = stage->count;
#pragma GCC unroll 8
    for (size_t i = 0; i < vectors; i++) {
        packings[i] = m_packing(tile->keep[at / LANES + i]);
        slots[i] = count;
        count += m_count(tile->keep[at / LANES + i]);
    }
    const size_t first = tile->first + at;
    for (size_t column = 0, columns = 2 * block->dimensions; column < columns; column++) {
#pragma GCC unroll 8
        for (size_t row = 0; row < vectors * LANES; row += SC_MAX_LANES) {
            sc_prefetch(block->ahead[column] + (first + row) * sizeof(real));
        }
        pack_column(block->column[column] + first, packings, slots, vectors, stage->column[column]);
    }
    for (size_t column = 0; column < 3; column++) {
        pack_column(tile->column[column] + at, packings, slots, vectors,
                    stage->column[SC_ROW + column]);
    }
    stage->count = count;
}

SC_NO_INLINE void pack_tile(const sc_block *block, const screened_tile *tile, sc_stage *stage) {
    if (tile->vectors == TILE_VECTORS) {
        pack_vectors(block, tile, 0, TILE_VECTORS, stage);
        return;
    }
    for (size_t i = 0; i < tile->vectors; i++) {
        pack_vectors(block, tile, i * LANES, 1, stage);
    }
}

SC_INLINE void screen_volume(const vvolume *volume, const sc_block *block, sc_stage *stage) {
    screened_tile tile;
    stage->count = 0;
    for (tile.first = 0; tile.first < block->count; tile.first += tile.vectors * LANES) {
        const size_t left = (block->count - tile.first + LANES - 1) / LANES;
        tile.vectors = left < TILE_VECTORS ? left : TILE_VECTORS;
        screen_tile(volume, block, &tile);
        pack_tile(block, &tile, stage);
    }
}

SC_INLINE vmask stays(const face_cut *cut) { return v_eq(cut->face, v_zero()); }

/* Cuts the attributes and t, and sets the flags. */
static void cut_volume_extras(const sc_window *window, const sc_block *block, sc_stage *stage,
                              size_t slot, face_cut *cuts) {
    for (size_t axis = window->dimensions; axis < block->dimensions + block->detailed; axis++) {
        const bool is_t = axis == block->dimensions;
        real *at[] = {stage->column[is_t ? SC_T0 : sc_start_column(axis)] + slot,
                      stage->column[is_t ? SC_T1 : sc_end_column(axis)] + slot};
        const vreal own[] = {is_t ? v_zero() : v_load(at[0]), is_t ? v_splat(1) : v_load(at[1])};
        const biased_span along = span_between(own[0], own[1]);
#pragma GCC unroll 2
        for (size_t end = 0; end < 2; end++) {
            v_store(at[end],
                    v_select(stays(&cuts[end]), own[end], cut_attribute(&along, &cuts[end])));
        }
    }
    store_flags(stage, slot, m_not(stays(&cuts[0])), m_not(stays(&cuts[1])));
}

/* Moves both ends to their cuts, and returns the lanes that are decided. */
SC_INLINE vmask cut_positions(const vvolume *volume, sc_stage *stage, size_t slot,
                              const face_cut *begun) {
    face_cut cuts[] = {begun[0], begun[1]};
    vreal points[2][4];
#pragma GCC unroll 4
    for (size_t axis = 0; axis < sc_shape_dimensions(volume->shape); axis++) {
        real *at[] = {stage->column[sc_start_column(axis)] + slot,
                      stage->column[sc_end_column(axis)] + slot};
        const vreal own[] = {v_load(at[0]), v_load(at[1])};
        const biased_span along = span_between(own[0], own[1]);
#pragma GCC unroll 2
        for (size_t end = 0; end < 2; end++) {
            points[end][axis] = cut_coordinate(volume, axis, &along, &cuts[end]);
            v_store(at[end], v_select(stays(&cuts[end]), own[end], points[end][axis]));
        }
    }
    return m_and(m_or(stays(&cuts[0]), is_proved(volume, &cuts[0], points[0])),
                 m_or(stays(&cuts[1]), is_proved(volume, &cuts[1], points[1])));
}

/* Lists the slots of up to a tile of vectors that need work, and returns how many. In a mesh, most
 * vectors lie wholly inside. */
SC_INLINE size_t find_tile(const sc_stage *stage, bool extras, size_t *next, size_t *slots) {
    size_t found = 0;
    for (; *next < stage->count && found < TILE_VECTORS; *next += LANES) {
        const vreal faces = v_abs(v_load(stage->column[FACES] + *next)) +
                            v_abs(v_load(stage->column[FACES + 1] + *next));
        slots[found] = *next;
        found += extras | m_any(v_differ(faces, v_zero()));
    }
    return found;
}

SC_INLINE void clip_volume(simdclip_shape shape, const sc_window *window, const sc_block *block,
                           sc_stage *stage, leftovers *left) {
    const vvolume volume = splat_volume(window, shape);
    const size_t dimensions = sc_shape_dimensions(shape);
    const bool extras = has_extras(window, block);
    screen_volume(&volume, block, stage);
    pad_stage(stage, SC_X0, 2 * block->dimensions);
    pad_stage(stage, FACES, 2);
    for (size_t next = 0; next < stage->count;) {
        size_t slots[TILE_VECTORS];
        face_cut cuts[TILE_VECTORS][2];
        const size_t count = find_tile(stage, extras, &next, slots);
        for (size_t i = 0; i < count; i++) {
            const vsegment segment = load_from_stage(stage, slots[i], dimensions);
#pragma GCC unroll 2
            for (size_t end = 0; end < 2; end++) {
                cuts[i][end] = begin_cut(&volume, &segment,
                                         v_load(stage->column[FACES + end] + slots[i]), end);
            }
        }
        for (size_t i = 0; extras && i < count; i++) {
            cut_volume_extras(window, block, stage, slots[i], cuts[i]);
        }
        for (size_t i = 0; i < count; i++) {
            prefetch_later_blocks(block, dimensions, slots[i]);
            leave_undecided(left, stage, slots[i],
                            cut_positions(&volume, stage, slots[i], cuts[i]));
        }
    }
}

void SC_KERNEL(exact_volume)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    leftovers left;
    left.count = 0;
    left.misses = false;
    FOR_VOLUME_SHAPE(window->shape, clip_volume, window, block, stage, &left);
    SC_KERNEL(exact_finish)(window, block, stage, &left);
}
