/* Tests a vector of segments against every edge of a small polygon.
 *
 * A segment's line crosses the edges whose ends are on different sides of it. The segment itself
 * crosses those that also part its own ends, and starts inside a part if an odd number of that
 * part's crossings lie behind it. */
#ifndef SC_EDGE_TESTS_H
#define SC_EDGE_TESTS_H

#include "kernels/lanes.h"

/* Sets are held as sums of powers of two, and so for this many members at a time. */
enum { EDGES_IN_GROUP = 16, EDGE_GROUPS = SC_FEW_EDGES / EDGES_IN_GROUP };

static const real powers_of_two[EDGES_IN_GROUP] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                   256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
_Static_assert((int)SC_FEW_PARTS <= (int)EDGES_IN_GROUP, "the parts are one set");

typedef struct edges_met {
    int32_t crossed[EDGE_GROUPS][LANES];
    int32_t odd_parts[LANES]; /* those that the start is in */
    unsigned sure;            /* the lanes where every sign was beyond doubt */
} edges_met;

/* Let R be the polygon's reach, P the larger one of the segment's ends, and D = |dx| + |dy|.
 *
 * A vertex's side of the line has four products, together at most D (R + P). Each is off by u for
 * either factor, u for itself and at most 2u for the sums after it: 5u, where 8u is allowed.
 *
 * An end's side of an edge is at most R + P. The normal is off by 3u, and measuring from the centre
 * costs u. The offset's own rounding costs 3u R, and the products and sums here 3u: 10u, where 12u
 * is allowed.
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
    vreal nearest_vertex = v_splat(REAL_MAX), nearest_end = nearest_vertex, odd_parts = v_zero();
    vmask was_left = m_no_lanes(), odd = m_no_lanes();
    const real *terms = few->terms;
    for (size_t edge = 0, group = 0; edge < few->count; group++) {
        const size_t past = edge + EDGES_IN_GROUP < few->count ? edge + EDGES_IN_GROUP : few->count;
        vreal crossed = v_zero();
        for (const real *member = powers_of_two; edge < past;
             edge++, member++, terms += SC_EDGE_TERMS) {
            if (few->starts_ring >> edge & 1) {
                was_left = v_gt(v_mul_add(dx, v_splat(terms[SC_U_Y]),
                                          v_mul_add(minus_dy, v_splat(terms[SC_U_X]), centre_side)),
                                v_zero());
            }
            const vreal side = v_mul_add(dx, v_splat(terms[SC_V_Y]),
                                         v_mul_add(minus_dy, v_splat(terms[SC_V_X]), centre_side));
            const vreal nx = v_splat(terms[SC_NORMAL_X]), ny = v_splat(terms[SC_NORMAL_Y]);
            const vreal offset = v_splat(terms[SC_OFFSET]);
            const vreal start_side = v_mul_add(nx, ax, v_mul_add(ny, ay, offset));
            const vreal end_side = v_mul_add(nx, bx, v_mul_add(ny, by, offset));
            nearest_vertex = v_min(nearest_vertex, v_abs(side));
            nearest_end = v_min(nearest_end, v_min(v_abs(start_side), v_abs(end_side)));

            const vmask is_left = v_gt(side, v_zero()), on_line = m_xor(was_left, is_left);
            const vmask starts_left = v_gt(start_side, v_zero());
            const vmask parted = m_xor(starts_left, v_gt(end_side, v_zero()));
            crossed += v_select(m_and(on_line, parted), v_splat(*member), v_zero());
            odd = m_xor(odd, m_and(on_line, m_xor(starts_left, is_left)));
            was_left = is_left;
            if (few->ends_part >> edge & 1) {
                odd_parts += v_select(odd, v_splat(powers_of_two[few->part[edge]]), v_zero());
                odd = m_no_lanes();
            }
        }
        v_store_integers(met->crossed[group], crossed);
    }
    v_store_integers(met->odd_parts, odd_parts);
    const vreal reach =
        4 * (v_max(v_larger_size(ax, ay), v_larger_size(bx, by)) + (real)few->reach);
    const vreal size = reach * (v_abs(dx) + v_abs(minus_dy));
    met->sure = m_bits(m_and(v_gt(nearest_vertex, size * (2 * REAL_ROUNDOFF) + REAL_MIN),
                             v_gt(nearest_end, reach * (3 * REAL_ROUNDOFF) + REAL_MIN)));
}

#endif
