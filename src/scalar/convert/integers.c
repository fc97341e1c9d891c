/* Converts i32 coordinates to the floats or doubles (`real`) that they are clipped in, and rounds
 * and converts the results back. This is the scalar reference for the SIMD version. SC_KERNEL adds
 * the instruction set and coordinate type to a name, and dispatch/kernels.h describes each
 * function. */
#include "dispatch/kernels.h"

#include <math.h>

bool SC_KERNEL(widen_integers)(const int32_t *from, size_t count, real *to) {
    return sc_widen_strided(from, 1, count, to);
}

size_t SC_KERNEL(round_halves_up)(real *column, size_t count, uint16_t *halves) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        const real below = (real)floor(column[i]), half = below + (real)0.5;
        if (column[i] == half) {
            halves[found++] = (uint16_t)i;
        }
        column[i] = below + (real)(column[i] >= half);
    }
    return found;
}

void SC_KERNEL(narrow_integers)(const real *from, size_t count, int32_t *to) {
    for (size_t i = 0; i < count; i++) {
        to[i] = (int32_t)from[i];
    }
}
