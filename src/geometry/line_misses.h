/* A quick, conservative test that an infinite line misses an axis-aligned box. */
#ifndef SC_GEOMETRY_LINE_MISSES_H
#define SC_GEOMETRY_LINE_MISSES_H

#include "core/real.h"

/* True only if all four corners are surely on one side of the line through `origin` along `step`. A
 * corner's side is the sign of a cross product p - q, and each of those terms is rounded four
 * times, which five unit roundoffs cover. Input that overflows or is not finite makes the error
 * infinite or NaN, and the answer is then false. */
static inline bool sc_line_misses(const real *origin, const real *step, const real *low,
                                  const real *high) {
    const real p0 = step[0] * (low[1] - origin[1]), p1 = step[0] * (high[1] - origin[1]);
    const real q0 = step[1] * (low[0] - origin[0]), q1 = step[1] * (high[0] - origin[0]);
    const real size = (real_abs(p0) + real_abs(p1)) + (real_abs(q0) + real_abs(q1));
    const real gap =
        real_max(real_min(p0, p1) - real_max(q0, q1), real_min(q0, q1) - real_max(p0, p1));
    return gap > size * (5 * REAL_ROUNDOFF) + REAL_MIN;
}

#endif
