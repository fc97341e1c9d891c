/* SIMD scans over arrays of vertices, which let callers skip the parts of a polyline or ring that
 * need no cutting. They count the vertices that stay inside a box, compute bounding boxes, and find
 * the segments that may meet some of a polygon's edges. SC_KERNEL adds the instruction set and
 * coordinate type to a name, and dispatch/kernels.h describes each function. */
#include "kernels/lanes.h"
#include "kernels/row_lists.h"
#include "window/polygon/polygon.h"

enum { PREFETCH_BYTES = 4096, LINE_BYTES = 64 };

/* The x and y of the vertices from `first`. Lanes past `count` repeat the last vertex. */
SC_INLINE void load_positions(const real *vertices, size_t dimensions, size_t first, size_t count,
                              vreal *x, vreal *y) {
    const real *from = vertices + first * dimensions;
    if (dimensions == 2 && first + LANES <= count) {
        v_unzip(v_load(from), v_load(from + LANES), x, y);
    } else if (first + LANES <= count) {
        vreal xy[2];
        v_load_listed_pairs(from, dimensions, rows_in_order, xy);
        *x = xy[0];
        *y = xy[1];
    } else {
        const vreal last = v_splat((real)(int)(count - first - 1));
        const vreal index = v_min(v_lane_numbers(), last) * (real)(int)dimensions;
        *x = v_gather(from, index);
        *y = v_gather(from + 1, index);
    }
}

SC_INLINE void prefetch_vertices(uintptr_t address) {
#pragma GCC unroll 2
    for (size_t line = 0; line < 2 * sizeof(vreal); line += LINE_BYTES) {
        sc_prefetch(address + line);
    }
}

SC_INLINE void prefetch_run(const real *vertices, size_t first_number, uintptr_t destination) {
    const size_t ahead = first_number * sizeof(real) + PREFETCH_BYTES;
    prefetch_vertices((uintptr_t)vertices + ahead);
    prefetch_vertices(destination + ahead);
}

SC_INLINE vreal x_and_y_in_turn(const double *point) {
    static const real axes[16] = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
    return v_select(v_eq(v_load(axes), v_zero()), v_splat((real)point[0]), v_splat((real)point[1]));
}

/* With only x and y, the vertices are compared while still interleaved. Takes a multiple of LANES
 * vertices. */
SC_INLINE size_t find_run_of_pairs(const real *vertices, size_t count, const sc_box *box,
                                   uintptr_t destination) {
    const vreal low = x_and_y_in_turn(box->low), high = x_and_y_in_turn(box->high);
    for (size_t first = 0; first < count; first += LANES) {
        prefetch_run(vertices, 2 * first, destination);
        const vreal a = v_load(vertices + 2 * first), b = v_load(vertices + 2 * first + LANES);
        const vmask in_a = m_and(v_gt(a, low), v_lt(a, high));
        const vmask in_b = m_and(v_gt(b, low), v_lt(b, high));
        if (m_bits(m_and(in_a, in_b)) != ALL_LANES) {
            return first + (size_t)__builtin_ctz(~(m_bits(in_a) | m_bits(in_b) << LANES)) / 2;
        }
    }
    return count;
}

SC_NO_INLINE size_t find_run(const real *vertices, size_t dimensions, size_t first, size_t count,
                             const sc_box *box, uintptr_t destination) {
    const vreal left = v_splat((real)box->low[0]), right = v_splat((real)box->high[0]);
    const vreal bottom = v_splat((real)box->low[1]), top = v_splat((real)box->high[1]);
    for (; first < count; first += LANES) {
        vreal x, y;
        prefetch_run(vertices, first * dimensions, destination);
        prefetch_run(vertices, first * dimensions + dimensions * LANES / 2, destination);
        load_positions(vertices, dimensions, first, count, &x, &y);
        const unsigned inside = m_bits(
            m_and(m_and(v_gt(x, left), v_lt(x, right)), m_and(v_gt(y, bottom), v_lt(y, top))));
        if (inside != ALL_LANES) {
            return first + (size_t)__builtin_ctz(~inside);
        }
    }
    return count;
}

size_t SC_KERNEL(run_in_box)(const real *vertices, size_t dimensions, size_t count,
                             const sc_box *box, uintptr_t destination) {
    const size_t whole = dimensions == 2 ? count - count % LANES : 0;
    const size_t run = find_run_of_pairs(vertices, whole, box, destination);
    return run < whole || run == count
               ? run
               : find_run(vertices, dimensions, run, count, box, destination);
}

/* Sets least[0] to the least lane of a, and least[1] to that of b. */
SC_INLINE void least_of_each(vreal a, vreal b, double *least) {
    vreal even, odd;
    v_unzip(a, b, &even, &odd);
    vreal both = v_min(even, odd);
#pragma GCC unroll 3
    for (int share = LANES / 2; share > 1; share /= 2) {
        v_unzip(both, both, &even, &odd);
        both = v_min(even, odd);
    }
    least[0] = both[0];
    least[1] = both[1];
}

bool SC_KERNEL(bounds)(const real *vertices, size_t dimensions, size_t count, sc_box *box) {
    vreal left = v_splat(vertices[0]), right = left, bottom = v_splat(vertices[1]), top = bottom;
    vmask finite = m_all_lanes();
    for (size_t first = 0; first < count; first += LANES) {
        vreal x, y;
        prefetch_vertices((uintptr_t)(vertices + first * dimensions) + PREFETCH_BYTES);
        const bool overlaps = first + LANES > count && count >= LANES;
        load_positions(vertices, dimensions, overlaps ? count - LANES : first, count, &x, &y);
        left = v_min(left, x);
        right = v_max(right, x);
        bottom = v_min(bottom, y);
        top = v_max(top, y);
        finite = m_and(finite, m_and(v_finite(x), v_finite(y)));
    }
    least_of_each(left, bottom, box->low);
    least_of_each(-right, -top, box->high);
    box->high[0] = -box->high[0];
    box->high[1] = -box->high[1];
    return m_bits(finite) == ALL_LANES;
}

/* The side of the edge that each point is surely on. The terms are rounded four times. */
SC_INLINE void sure_sides(const sc_polygon_edge *edge, vreal x, vreal y, vmask *left,
                          vmask *right) {
    const real ux = (real)edge->u[0], uy = (real)edge->u[1];
    const vreal p = (y - uy) * ((real)edge->v[0] - ux), q = (x - ux) * ((real)edge->v[1] - uy);
    const vreal error =
        v_mul_add(v_abs(p) + v_abs(q), v_splat(5 * REAL_ROUNDOFF), v_splat(REAL_MIN));
    *left = v_gt(p - q, error);
    *right = v_gt(q - p, error);
}

uint64_t SC_KERNEL(near_edges)(const real *vertices, size_t dimensions, size_t count,
                               const simdclip_polygon *polygon, const uint32_t *edges,
                               size_t edge_count) {
    vreal x[SC_CHUNK_VERTICES / LANES], y[SC_CHUNK_VERTICES / LANES];
    for (size_t first = 0; first < count; first += LANES) {
        load_positions(vertices, dimensions, first, count, &x[first / LANES], &y[first / LANES]);
    }
    uint64_t near = 0;
    for (size_t k = 0; k < edge_count; k++) {
        const sc_polygon_edge *edge = &polygon->edges[edges[k]];
        const sc_box box = sc_box_around(edge->u, edge->v);
        const size_t axis = box.high[1] - box.low[1] > box.high[0] - box.low[0];
        /* A bit for each vertex: beside the edge on either side, or beyond either of its ends. */
        uint64_t left = 0, right = 0, before = 0, after = 0;
        for (size_t first = 0; first < count; first += LANES) {
            vmask is_left, is_right;
            sure_sides(edge, x[first / LANES], y[first / LANES], &is_left, &is_right);
            const vreal along = (axis ? y : x)[first / LANES];
            left |= (uint64_t)m_bits(is_left) << first;
            right |= (uint64_t)m_bits(is_right) << first;
            before |= (uint64_t)m_bits(v_lt(along, v_splat((real)box.low[axis]))) << first;
            after |= (uint64_t)m_bits(v_gt(along, v_splat((real)box.high[axis]))) << first;
        }
        near |= ~((left & left >> 1) | (right & right >> 1) | (before & before >> 1) |
                  (after & after >> 1));
    }
    return near;
}

enum { SHORT_RING = 14, PAIRS = LANES / 2 };

/* For PAIRS to SHORT_RING points of x and y. It always makes as many loads, the last ones of the
 * same points again, since a branch on the length would be mispredicted. False if their sum is not
 * finite. */
SC_INLINE bool bound_short_ring(const real *points, size_t length, sc_box *box) {
    const size_t last = 2 * (length - PAIRS);
    vreal low = v_load(points + last), high = low, sum = low;
#pragma GCC unroll 16
    for (size_t at = 0; at + LANES < 2 * (size_t)SHORT_RING; at += LANES) {
        /* The lesser of `at` and `last`, in a form that gcc does not make into a branch. */
        const size_t shortfall = last - at, is_past = shortfall >> (8 * sizeof shortfall - 1);
        const vreal some = v_load(points + at + (ptrdiff_t)(shortfall & (0 - is_past)));
        low = v_min(low, some);
        high = v_max(high, some);
        sum += some;
    }
    vreal x, y;
    v_unzip(low, -high, &x, &y);
    /* Each step halves the lanes that hold a bound, from half a vector down to one. */
#pragma GCC unroll 3
    for (int share = PAIRS; share > 1; share /= 2) {
        vreal even, odd;
        v_unzip(x, share == PAIRS ? y : x, &even, &odd);
        x = v_min(even, odd);
    }
    *box = (sc_box){{x[0], PAIRS > 1 ? x[2 % LANES] : y[0]},
                    {-x[1], PAIRS > 1 ? -x[3 % LANES] : -y[1]}};
    return m_bits(v_finite(sum)) == ALL_LANES;
}

/* The same for fewer than PAIRS points, which do not fill a vector. */
SC_INLINE bool bound_few_points(const real *points, size_t length, sc_box *box) {
    real low[] = {points[0], points[1]}, high[] = {points[0], points[1]};
    real sum = points[0] + points[1];
    for (size_t i = 1; i < length; i++) {
        for (size_t axis = 0; axis < 2; axis++) {
            low[axis] = real_min(low[axis], points[2 * i + axis]);
            high[axis] = real_max(high[axis], points[2 * i + axis]);
        }
        sum += points[2 * i] + points[2 * i + 1];
    }
    *box = (sc_box){{low[0], low[1]}, {high[0], high[1]}};
    return real_finite(sum);
}

void SC_KERNEL(small_boxes)(const real *vertices, size_t dimensions, const size_t *starts,
                            size_t count, sc_box *boxes) {
    for (size_t i = 0; i < count; i++) {
        const size_t length = starts[i + 1] - starts[i];
        const real *first = vertices + starts[i] * dimensions;
#pragma GCC unroll 4
        for (size_t line = 0; line < 2 * sizeof(real) * (SHORT_RING - 2); line += LINE_BYTES) {
            sc_prefetch_far((uintptr_t)first + 2 * (size_t)PREFETCH_BYTES + line);
        }
        if (dimensions == 2 && length > 0 && length <= SHORT_RING &&
            (length < PAIRS ? bound_few_points(first, length, &boxes[i])
                            : bound_short_ring(first, length, &boxes[i]))) {
            continue;
        }
        if (length == 0 || length > SC_CHUNK_VERTICES ||
            !SC_KERNEL(bounds)(first, dimensions, length, &boxes[i])) {
            boxes[i] = SC_WHOLE_PLANE;
        }
    }
}
