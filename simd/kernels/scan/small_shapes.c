/* SIMD scans over many small filled shapes: where each lies against a rectangle, and whether a ring
 * is star-shaped. geometry/small_shapes.h and dispatch/kernels.h describe them, and SC_KERNEL adds
 * the instruction set and coordinate type to a name.
 *
 * Shapes of a few vertices do not fill a vector, and a loop over each would end in a mispredicted
 * branch. So short shapes of one length, such as triangles, get a lane each. Others get as many
 * loads as the longest among them needs, and their bounds are compared without being gathered from
 * the lanes. A sum of all the numbers shows whether they are finite. */
#include "geometry/small_shapes.h"
#include "kernels/lanes.h"
#include "kernels/row_lists.h"

enum { PAIRS = LANES / 2, MOST_IN_A_LANE = 8, SHORT_SHAPE = 16 };
enum { PREFETCH_BYTES = 4096, LINE_BYTES = 64 };

/* Places whole vectors of shapes that all have this length, and returns how many that is. */
SC_INLINE size_t place_by_lanes(sc_placing *shapes, size_t length, vreal *sum) {
    const sc_box *box = shapes->box;
    const vreal left = v_splat((real)box->low[0]), right = v_splat((real)box->high[0]);
    const vreal bottom = v_splat((real)box->low[1]), top = v_splat((real)box->high[1]);
    const real *points = shapes->points + 2 * shapes->starts[0];
    uint64_t within = 0, beyond = 0;
    size_t first = 0;
    for (; first + LANES <= shapes->count; first += LANES, points += 2 * length * LANES) {
        for (size_t line = 0; line < 2 * length * sizeof(vreal); line += LINE_BYTES) {
            sc_prefetch((uintptr_t)points + PREFETCH_BYTES + line);
        }
        vreal xy[2];
        v_load_listed_pairs(points, 2 * length, rows_in_order, xy);
        vreal low[] = {xy[0], xy[1]}, high[] = {xy[0], xy[1]}, own_sum = xy[0] + xy[1];
        for (size_t k = 1; k < length; k++) {
            v_load_listed_pairs(points + 2 * k, 2 * length, rows_in_order, xy);
            for (size_t axis = 0; axis < 2; axis++) {
                low[axis] = v_min(low[axis], xy[axis]);
                high[axis] = v_max(high[axis], xy[axis]);
            }
            own_sum += xy[0] + xy[1];
        }
        *sum += own_sum;
        within |= (uint64_t)m_bits(m_and(m_and(v_ge(low[0], left), v_le(high[0], right)),
                                         m_and(v_ge(low[1], bottom), v_le(high[1], top))))
                  << first;
        beyond |= (uint64_t)m_bits(m_or(m_or(v_lt(high[0], left), v_gt(low[0], right)),
                                        m_or(v_lt(high[1], bottom), v_gt(low[1], top))))
                  << first;
    }
    shapes->within = within;
    shapes->beyond = beyond;
    return first;
}

/* In a form that gcc does not make into a branch. */
SC_INLINE size_t lesser_without_branch(size_t a, size_t b) {
    const size_t shortfall = b - a;
    return a + (shortfall & (0 - (shortfall >> (8 * sizeof shortfall - 1))));
}

/* Places the shapes from `first` one by one, with x and y in alternate lanes. Each gets `loads`
 * vectors, of which the last may repeat points, or as many as it needs if that is 0. If shapes
 * `may_be_short`, a vector may run on past their end, and those lanes are ignored. */
SC_INLINE void place_in_turn(sc_placing *shapes, size_t first, size_t loads, bool may_be_short,
                             vreal *sum) {
    const sc_box *box = shapes->box;
    const size_t *starts = shapes->starts;
    vreal box_low, box_high, unused;
    v_zip(v_splat((real)box->low[0]), v_splat((real)box->low[1]), &box_low, &unused);
    v_zip(v_splat((real)box->high[0]), v_splat((real)box->high[1]), &box_high, &unused);
    uint64_t within = 0, beyond = 0;
    for (size_t i = first; i < shapes->count; i++) {
        const size_t length = starts[i + 1] - starts[i];
        if (!loads && length > SC_MOST_PLACED_VERTICES) {
            continue;
        }
        const real *points = shapes->points + 2 * starts[i];
        real padded[LANES];
        if (may_be_short && starts[i] + PAIRS > starts[shapes->count]) {
            for (size_t k = 0; k < LANES; k++) {
                padded[k] = k < 2 * length ? points[k] : 0;
            }
            points = padded;
        }
        const size_t in_vector = may_be_short && length < PAIRS ? length : PAIRS;
        const size_t last = 2 * (length - in_vector);
        vreal low = v_load(points + last), high = low, own_sum = low;
        const size_t past = loads ? (loads - 1) * LANES : last;
#pragma GCC unroll 8
        for (size_t at = 0; at < past; at += LANES) {
            const vreal some = v_load(points + (loads ? lesser_without_branch(at, last) : at));
            if (at * sizeof(real) % LINE_BYTES == 0) {
                sc_prefetch((uintptr_t)(points + at) + PREFETCH_BYTES);
            }
            low = v_min(low, some);
            high = v_max(high, some);
            own_sum += some;
        }
        *sum += own_sum;
        const unsigned own = (1U << 2 * in_vector) - 1, x = 0x5555 & own, y = 0xaaaa & own;
        const unsigned sticks_out = m_bits(m_or(v_lt(low, box_low), v_gt(high, box_high)));
        const unsigned reaches_up = m_bits(v_ge(high, box_low));
        const unsigned reaches_down = m_bits(v_le(low, box_high));
        within |= (uint64_t) !(sticks_out & own) << i;
        beyond |= (uint64_t)(!(reaches_up & x) | !(reaches_up & y) | !(reaches_down & x) |
                             !(reaches_down & y))
                  << i;
    }
    shapes->within |= within;
    shapes->beyond |= beyond;
}

bool SC_KERNEL(place_shapes)(sc_placing *shapes) {
    const size_t longest = shapes->longest;
    vreal sum = v_zero();
    size_t done = 0;
    shapes->within = shapes->beyond = 0;
    if (shapes->shortest == longest && longest > 0 && longest <= MOST_IN_A_LANE) {
        done = longest == 3   ? place_by_lanes(shapes, 3, &sum)
               : longest == 4 ? place_by_lanes(shapes, 4, &sum)
                              : place_by_lanes(shapes, longest, &sum);
    }
    if (done < shapes->count) {
        if (longest > SHORT_SHAPE) {
            place_in_turn(shapes, done, 0, true, &sum);
        } else if (shapes->shortest < PAIRS) {
            place_in_turn(shapes, done, SHORT_SHAPE / PAIRS, true, &sum);
        } else {
            place_in_turn(shapes, done, SHORT_SHAPE / PAIRS, false, &sum);
        }
    }
    return m_bits(v_finite(sum)) == ALL_LANES;
}

/* LANES points, relative to the ring's centre. */
SC_INLINE void load_from_centre(const real *points, size_t dimensions, const sc_star_ring *ring,
                                vreal *xy) {
    if (dimensions == 2) {
        v_load_pairs(points, xy);
    } else {
        v_load_listed_pairs(points, dimensions, rows_in_order, xy);
    }
    xy[0] -= ring->centre[0];
    xy[1] -= ring->centre[1];
}

void SC_KERNEL(wind_stars)(const real *points, size_t dimensions, sc_star_ring *rings,
                           size_t count) {
    for (sc_star_ring *ring = rings; ring < rings + count; ring++) {
        unsigned not_left = 0, not_right = 0;
        int passes = 0;
        for (size_t k = 0; k < ring->edges; k += LANES) {
            const real *from = points + (ring->first + k) * dimensions;
            vreal a[2], b[2];
            load_from_centre(from, dimensions, ring, a);
            load_from_centre(from + dimensions, dimensions, ring, b);
            const vreal cross = a[0] * b[1] - a[1] * b[0];
            const vreal least =
                v_max(v_abs(a[0]) + v_abs(a[1]), v_abs(b[0]) + v_abs(b[1])) * ring->margin;
            const unsigned own = m_bits(lanes_within(k, ring->edges));
            not_left |= own & ~m_bits(v_gt(cross, least));
            not_right |= own & ~m_bits(v_gt(-cross, least));
            passes += __builtin_popcount(
                own & (m_bits(v_gt(a[1], v_zero())) ^ m_bits(v_gt(b[1], v_zero()))));
        }
        ring->winding = (passes == 2) * (!not_left - !not_right);
    }
}
