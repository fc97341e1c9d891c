/* Takes i32 coordinates to the f64 that they are clipped in, and back. */
#include "kernels/lanes.h"

#if SC_BITS == 64
/* A column's share of the next block. */
enum { LEAD_BYTES = SC_BLOCK_ROWS * sizeof(int32_t) };

void SC_KERNEL(widen_integers)(const int32_t *from, size_t count, real *to) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        sc_prefetch((uintptr_t)(from + i) + LEAD_BYTES);
        v_store(to + i, v_load_integers(from + i));
    }
    for (; i < count; i++) {
        to[i] = from[i];
    }
}

void SC_KERNEL(round_halves_up)(real *column, size_t count) {
    v_store(column + count, v_zero());
    for (size_t i = 0; i < count; i += LANES) {
        v_store(column + i, v_floor(v_load(column + i) + 0.5));
    }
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
#endif
