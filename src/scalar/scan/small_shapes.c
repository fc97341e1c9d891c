/* Scans over many small filled shapes: where each lies against a rectangle, and whether a ring is
 * star-shaped. These are the scalar references for the SIMD versions. geometry/small_shapes.h and
 * dispatch/kernels.h describe them, and SC_KERNEL adds the instruction set and type to a name. */
#include "geometry/small_shapes.h"
#include "dispatch/kernels.h"

bool SC_KERNEL(place_shapes)(sc_placing *shapes) {
    const size_t *starts = shapes->starts;
    shapes->within = shapes->beyond = 0;
    for (size_t i = 0; i < shapes->count; i++) {
        if (starts[i + 1] - starts[i] > SC_MOST_PLACED_VERTICES) {
            continue;
        }
        real low[] = {REAL_MAX, REAL_MAX}, high[] = {-REAL_MAX, -REAL_MAX}, sum = 0;
        for (size_t k = starts[i]; k < starts[i + 1]; k++) {
            const real *point = shapes->points + 2 * k;
            for (size_t axis = 0; axis < 2; axis++) {
                low[axis] = real_min(low[axis], point[axis]);
                high[axis] = real_max(high[axis], point[axis]);
            }
            sum += point[0] + point[1];
        }
        if (!real_finite(sum)) {
            return false;
        }
        const sc_box own = {{low[0], low[1]}, {high[0], high[1]}};
        const bool is_empty = starts[i] == starts[i + 1];
        shapes->within |= (uint64_t)sc_box_contains(shapes->box, &own) << i;
        shapes->beyond |= (uint64_t)(is_empty || !sc_boxes_meet(shapes->box, &own)) << i;
    }
    return true;
}

void SC_KERNEL(wind_stars)(const real *points, size_t dimensions, sc_star_ring *rings,
                           size_t count) {
    for (sc_star_ring *ring = rings; ring < rings + count; ring++) {
        bool turns_left = true, turns_right = true;
        size_t passes = 0;
        for (size_t k = 0; k < ring->edges; k++) {
            const real *a = points + (ring->first + k) * dimensions, *b = a + dimensions;
            const real ax = a[0] - ring->centre[0], ay = a[1] - ring->centre[1];
            const real bx = b[0] - ring->centre[0], by = b[1] - ring->centre[1];
            const real cross = ax * by - ay * bx;
            const real least =
                real_max(real_abs(ax) + real_abs(ay), real_abs(bx) + real_abs(by)) * ring->margin;
            turns_left &= cross > least;
            turns_right &= -cross > least;
            passes += (ay > 0) != (by > 0);
        }
        ring->winding = passes == 2 ? turns_left - turns_right : 0;
    }
}
