/* Converts i32 coordinates to the floats or doubles (`real`) that they are clipped in, and rounds
 * and converts the results back, in SIMD vectors. SC_KERNEL adds the instruction set and coordinate
 * type to a name, and dispatch/kernels.h describes each function. */
#include "kernels/lanes.h"

/* How far ahead to prefetch: one block of segments, in bytes of one coordinate's array. */
enum { LEAD_BYTES = SC_BLOCK_ROWS * sizeof(int32_t) };

bool SC_KERNEL(widen_integers)(const int32_t *from, size_t count, real *to) {
    vreal largest = v_zero();
    size_t i = 0;
    for (; i + SC_MAX_LANES <= count; i += SC_MAX_LANES) {
        sc_prefetch((uintptr_t)(from + i) + LEAD_BYTES);
#pragma GCC unroll 4
        for (size_t lane = 0; lane < SC_MAX_LANES; lane += LANES) {
            const vreal value = v_load_integers(from + i + lane);
            v_store(to + i + lane, value);
            largest = SC_BITS == 32 ? v_max(largest, v_abs(value)) : largest;
        }
    }
    return sc_widen_strided(from + i, 1, count - i, to + i) &&
           !m_any(v_ge(largest, v_splat(REAL_WHOLE_LIMIT)));
}

size_t SC_KERNEL(round_halves_up)(real *column, size_t count, uint16_t *halves) {
    size_t found = 0;
    v_store(column + count, v_zero());
    for (size_t i = 0; i < count; i += LANES) {
        const vreal value = v_load(column + i), below = v_floor(value), half = below + (real)0.5;
        v_store(column + i, below + v_select(v_ge(value, half), v_splat(1), v_zero()));
        for (unsigned lanes = m_bits(v_eq(value, half)); __builtin_expect(lanes != 0, false);
             lanes &= lanes - 1) {
            halves[found++] = (uint16_t)(i + (size_t)__builtin_ctz(lanes));
        }
    }
    return found;
}

void SC_KERNEL(narrow_integers)(const real *from, size_t count, int32_t *to) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        sc_prefetch((uintptr_t)(to + i) + LEAD_BYTES);
        v_store_integers(to + i, v_load(from + i));
    }
    for (; i < count; i++) {
        to[i] = (int32_t)from[i];
    }
}
