/* Decides quickly, in SIMD vectors, which segments (rows) lie wholly inside or outside a small
 * polygon. The polygon's clearance table is a coarse distance field: each cell has a lower bound on
 * its distance from the edges, in steps of a fraction of a cell, which is negative outside. A
 * segment that reaches less far than that from its midpoint crosses no edge. `near` is the bit set
 * of rows that are still undecided. */
#include "clearance.h"

#include "kernels/many_pieces/split_block.h"
#include "window/polygon/clearance.h"

/* A lookup costs about a third of a row's edge tests. So the table is used only if over a third of
 * the rows are near, and only for the first TRIAL_ROWS unless it decides half of the near ones
 * among those. */
enum { LEAST_NEAR_SHARE = 3, TRIAL_ROWS = 32 };

SC_INLINE vreal steps_at(const sc_clearance *table, vreal x, vreal y) {
    const vreal first = v_splat((real)0.5), last = v_splat(SC_CLEARANCE_CELLS - (real)0.5);
    const vreal index = v_mul_add(v_floor(v_clamp(y, first, last)), v_splat(SC_CLEARANCE_CELLS),
                                  v_clamp(x, first, last));
    int32_t cells[LANES];
    v_store_integers(cells, index);
    vinteger steps = {0};
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        steps[lane] = (int32_t)table->steps[(uint32_t)cells[lane]];
    }
    return __builtin_convertvector(steps, vreal);
}

/* The rows are those of `block`, or if that is NULL, of `split`. A row that is not finite, if only
 * by overflow, fails the test reach < room, and stays near. */
SC_INLINE void look_up_rows(const sc_clearance *table, const sc_block *block, const sc_split *split,
                            size_t dimensions, uint64_t *near, uint64_t *inside) {
    const size_t count = block ? block->count : split->count;
    const vreal scale[] = {v_splat((real)table->scale[0]), v_splat((real)table->scale[1])};
    const vreal offset[] = {v_splat((real)table->offset[0]), v_splat((real)table->offset[1])};
    int gain = 0;
    for (size_t first = 0; first < count && (first != TRIAL_ROWS || gain >= 0);
         first += SC_MAX_LANES) {
        unsigned clear = 0, within = 0;
#pragma GCC unroll 4
        for (size_t lane = 0; lane < SC_MAX_LANES; lane += LANES) {
            const vsegment segment = block ? load_in_plane(block, first + lane)
                                           : load_rows_in_order(split, dimensions, first + lane);
            vreal middle[2], reach[2];
#pragma GCC unroll 2
            for (size_t axis = 0; axis < 2; axis++) {
                const vreal a = v_mul_add(segment.start[axis], scale[axis], offset[axis]);
                const vreal b = v_mul_add(segment.end[axis], scale[axis], offset[axis]);
                middle[axis] = a + b;
                reach[axis] = v_abs(a - b);
            }
            const vreal steps = steps_at(table, middle[0], middle[1]);
            const vreal room = v_abs(steps) * ((real)1 / SC_CLEARANCE_STEPS);
            clear |= m_bits(m_and(v_lt(reach[0], room), v_lt(reach[1], room))) << lane;
            within |= m_bits(v_gt(steps, v_zero())) << lane;
        }
        const unsigned before = line_of_rows(near, first);
        set_line_of_rows(near, first, before & ~clear);
        set_line_of_rows(inside, first, before & clear & within);
        gain += 2 * __builtin_popcount(before & clear) - __builtin_popcount(before);
    }
}

static const sc_clearance *table_for(const simdclip_polygon *polygon, const uint64_t *near,
                                     size_t rows) {
    size_t count = 0;
    for (size_t i = 0; 64 * i < rows; i++) {
        count += (size_t)__builtin_popcountll(near[i]);
    }
    return LEAST_NEAR_SHARE * count > rows ? sc_clearance_of(polygon, count) : NULL;
}

void SC_KERNEL(take_clear_rows_of_split)(const sc_split *split, uint64_t *near, uint64_t *inside) {
    const sc_clearance *table = table_for(split->window->polygon, near, split->count);
    if (table && split->dimensions == 2) {
        look_up_rows(table, NULL, split, 2, near, inside);
    } else if (table) {
        look_up_rows(table, NULL, split, split->dimensions, near, inside);
    }
}

void SC_KERNEL(take_clear_rows_of_block)(const simdclip_polygon *polygon, const sc_block *block,
                                         uint64_t *near, uint64_t *inside) {
    const sc_clearance *table = table_for(polygon, near, block->count);
    if (table) {
        const sc_block held = *block;
        look_up_rows(table, &held, NULL, 2, near, inside);
    }
}
