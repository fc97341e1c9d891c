/* The exact clip of a block of segments against a box, the pyramid or a frustum. */
#include "blocks.h"
#include "volume_cuts.h"

/* These stage columns carry each end's face from the screen to the cuts: 0 for an end that stays,
 * and NaN where the segment is not finite. */
enum { FACES = SC_T0 };

SC_INLINE vsegment load_columns(const real *const *columns, size_t row, size_t dimensions) {
    vsegment segment;
#pragma GCC unroll 4
    for (size_t axis = 0; axis < dimensions; axis++) {
        segment.start[axis] = v_load(columns[sc_start_column(axis)] + row);
        segment.end[axis] = v_load(columns[sc_end_column(axis)] + row);
    }
    return segment;
}

typedef struct screened {
    vreal face[2];
    vmask misses;
} screened;

SC_INLINE screened screen_vector(const vvolume *volume, const vsegment *segment) {
    const vguess guess = guess_faces(volume, segment);
    const vreal entry = v_select(v_lt(guess.margin[0], v_zero()), guess.face[0], v_zero());
    const vreal exit = v_select(v_lt(guess.margin[1], v_zero()), guess.face[1], v_zero());
    return (screened){{v_select(guess.finite, entry, v_splat((real)__builtin_nan(""))), exit},
                      guess.misses};
}

SC_INLINE void screen_volume(const vvolume *volume, const sc_block *given, sc_stage *stage) {
    const sc_block block = *given;
    const size_t dimensions = sc_shape_dimensions(volume->shape),
                 tile = (size_t)TILE_VECTORS * LANES;
    vreal rows = v_lane_numbers();
    size_t count = 0;
    for (size_t first = 0; first < block.count; first += tile) {
        const size_t past = first + tile < block.count ? first + tile : block.count;
        screened found[TILE_VECTORS], *next = found;
        for (size_t row = first; row < past; row += LANES) {
            const vsegment segment = load_columns(block.column, row, dimensions);
            *next++ = screen_vector(volume, &segment);
        }
        next = found;
        for (size_t row = first; row < past; row += LANES, rows += (real)LANES, next++) {
            const vsegment segment = load_from_block(&block, row, dimensions);
            const vmask keep = m_and_not(v_lt(rows, v_splat((real)(int)block.count)), next->misses);
            const vpacking packing = m_packing(keep);
            v_store(stage->column[FACES] + count, v_pack(packing, next->face[0]));
            v_store(stage->column[FACES + 1] + count, v_pack(packing, next->face[1]));
            count = pack_into_stage(stage, count, &segment, dimensions, rows, keep);
        }
    }
    stage->count = count;
}

SC_INLINE vmask stays(const face_cut *cut) { return v_eq(cut->face, v_zero()); }

/* Cuts the attributes and t, and sets the flags. */
static void cut_extras(const sc_window *window, const sc_block *block, sc_stage *stage, size_t slot,
                       face_cut *cuts) {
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
    v_store(stage->column[SC_FLAGS] + slot,
            v_select(stays(&cuts[0]), v_zero(), v_splat(SIMDCLIP_FLAG_CUT_START)) +
                v_select(stays(&cuts[1]), v_zero(), v_splat(SIMDCLIP_FLAG_CUT_END)));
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
    SC_KERNEL(exact_fetch_attributes)(window, block, stage);
    pad_stage(stage, SC_X0, 2 * dimensions);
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
            cut_extras(window, block, stage, slots[i], cuts[i]);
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
