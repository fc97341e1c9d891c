/* Tests segments, one in each SIMD lane, against every edge of a small polygon. It finds the edges
 * that each crosses, and which of the polygon's parts contain its start. In error bounds, u is the
 * unit roundoff of `real`, which is float or double.
 *
 * A segment's line crosses the edges whose ends are on different sides of it. The segment itself
 * crosses those of them that also separate its own ends. By the even-odd rule, it starts inside a
 * part if an odd number of the line's crossings with that part lie behind the start. */
#ifndef SC_KERNELS_MANY_PIECES_EDGE_TESTS_H
#define SC_KERNELS_MANY_PIECES_EDGE_TESTS_H

#include "kernels/lanes.h"

/* Bit sets are held in float lanes, as sums of powers of two, so edges are taken in groups of this
 * many. The first edge of a group has its highest bit. */
enum { EDGES_IN_GROUP = 16, EDGE_GROUPS = SC_FEW_EDGES / EDGES_IN_GROUP };
_Static_assert((int)SC_FEW_PARTS <= (int)EDGES_IN_GROUP, "the parts are one set");

/* The edge that has the lowest bit of a group. */
SC_INLINE uint32_t last_edge_of(const sc_few_edges *few, size_t group) {
    const size_t past = (group + 1) * EDGES_IN_GROUP;
    return (uint32_t)(past < few->count ? past : few->count) - 1;
}

typedef struct edges_met {
    vreal crossed[EDGE_GROUPS];
    vreal odd_parts; /* a bit for each part that contains the start */
    vmask sure;      /* the lanes where every sign was beyond doubt */
    vmask crosses;
} edges_met;

/* Let R be the polygon's reach, P the larger one of the segment's ends, and D = |dx| + |dy|.
 *
 * A vertex's side of the line has four products, together at most D (R + P). Each is off by u for
 * either factor, u for itself and at most 3u for the sums after it: 6u, where 8u is allowed.
 *
 * An end's side of an edge is at most R + P. The normal is off by 3u, and measuring from the centre
 * costs u. The offset's own rounding costs 3u R, and the products and sums here 3u: 10u, where 12u
 * is allowed. Call that allowance E. The two ends' sides differ by at most D + 2E, so if either
 * were within E of zero, their product would be within E (D + 3E). The slack in E covers its
 * roundings.
 *
 * REAL_MIN covers underflow. The factors of 4 overflow before any side value does, and a position
 * that is not finite makes D so. */
SC_INLINE void test_edges(const sc_few_edges *few, const vsegment *segment, edges_met *met) {
    const real cx = (real)few->centre[0], cy = (real)few->centre[1];
    const vreal ax = segment->start[0] - cx, ay = segment->start[1] - cy;
    const vreal bx = segment->end[0] - cx, by = segment->end[1] - cy;
    const vreal dx = segment->end[0] - segment->start[0];
    const vreal minus_dy = segment->start[1] - segment->end[1];
    const vreal centre_side = -v_mul_add(dx, ay, minus_dy * ax);
    vreal nearest_vertex = v_splat(REAL_MAX), nearest_ends = nearest_vertex;
    vreal crossed = v_zero(), all_crossed = v_zero(), odd_parts = v_zero();
    vmask was_left = m_no_lanes(), odd = m_no_lanes();
    const real *terms = few->terms;
    const uint64_t run_ends = few->starts_ring >> 1 | few->ends_part | UINT64_C(0x8000800080008000);
    for (size_t edge = 0; edge < few->count;) {
        if (few->starts_ring >> edge & 1) {
            was_left = v_gt(v_mul_add(dx, v_splat(terms[SC_U_Y]),
                                      v_mul_add(minus_dy, v_splat(terms[SC_U_X]), centre_side)),
                            v_zero());
        }
        const size_t last = edge + (size_t)__builtin_ctzll(run_ends >> edge);
        for (const real *past = terms + (last + 1 - edge) * SC_EDGE_TERMS; terms < past;
             terms += SC_EDGE_TERMS) {
            const vreal side = v_mul_add(dx, v_splat(terms[SC_V_Y]),
                                         v_mul_add(minus_dy, v_splat(terms[SC_V_X]), centre_side));
            const vreal nx = v_splat(terms[SC_NORMAL_X]), ny = v_splat(terms[SC_NORMAL_Y]);
            const vreal offset = v_splat(terms[SC_OFFSET]);
            const vreal start_side = v_mul_add(nx, ax, v_mul_add(ny, ay, offset));
            const vreal both_sides = start_side * v_mul_add(nx, bx, v_mul_add(ny, by, offset));
            nearest_vertex = v_min(nearest_vertex, v_abs(side));
            nearest_ends = v_min(nearest_ends, v_abs(both_sides));

            const vmask is_left = v_gt(side, v_zero()), on_line = m_xor(was_left, is_left);
            const vmask crosses = m_and(on_line, v_lt(both_sides, v_zero()));
            crossed = v_mul_add(crossed, v_splat(2), v_where(crosses, v_splat(1)));
            odd = m_xor(odd, m_and(on_line, m_xor(v_gt(start_side, v_zero()), is_left)));
            was_left = is_left;
        }
        edge = last + 1;
        if (few->ends_part >> last & 1) {
            odd_parts += v_where(odd, v_splat((real)(1 << few->part[last])));
            odd = m_no_lanes();
        }
        if (edge % EDGES_IN_GROUP == 0 || edge == few->count) {
            met->crossed[last / EDGES_IN_GROUP] = crossed;
            all_crossed += crossed;
            crossed = v_zero();
        }
    }
    met->odd_parts = odd_parts;
    const vreal reach =
        4 * (v_max(v_larger_size(ax, ay), v_larger_size(bx, by)) + (real)few->reach);
    const vreal length = v_abs(dx) + v_abs(minus_dy),
                end_error = reach * (3 * REAL_ROUNDOFF) + REAL_MIN;
    met->sure = m_and(v_gt(nearest_vertex, reach * length * (2 * REAL_ROUNDOFF) + REAL_MIN),
                      v_gt(nearest_ends, end_error * (length + 3 * end_error) + REAL_MIN));
    met->crosses = v_gt(all_crossed, v_zero());
}

#endif
