/* Takes i32 coordinates to the f64 that they are clipped in, and back. */
#include "dispatch/kernels.h"

#include <math.h>

#if SC_BITS == 64
void SC_KERNEL(widen_integers)(const int32_t *from, size_t count, real *to) {
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

void SC_KERNEL(round_halves_up)(real *column, size_t count) {
    for (size_t i = 0; i < count; i++) {
        column[i] = floor(column[i] + 0.5);
    }
}

void SC_KERNEL(narrow_integers)(const real *from, size_t count, int32_t *to) {
    for (size_t i = 0; i < count; i++) {
        to[i] = (int32_t)from[i];
    }
}
#endif
