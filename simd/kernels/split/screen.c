/* Finds where each row of a block lies to the window's box. */
#include "kernels/exact/screen.h"
#include "split.h"

/* Whether the point is not beyond each of the four sides. */
SC_INLINE void test_sides(const vbox *box, const vreal *p, vmask *within) {
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        within[axis] = v_ge(p[axis], box->low[axis]);
        within[2 + axis] = v_le(p[axis], box->high[axis]);
    }
}

SC_INLINE unsigned within_all(const vmask *within) {
    return m_bits(m_and(m_and(within[0], within[1]), m_and(within[2], within[3])));
}

/* Along a line, the ends are left to the caller. False if the rows need the careful test. */
SC_INLINE bool screen_as(const sc_split *split, size_t dimensions, bool chained, bool careful,
                         screened_block *screened) {
    const vbox box = splat_box(&split->window->box);
    const real *starts = split->points, *ends = starts + (chained ? 1 : split->ends) * dimensions;
    const size_t count = split->count + chained;
    vreal zero_if_finite = v_zero();
    for (size_t first = 0; first < count; first += 16) {
        for (size_t i = 0; i < split->ahead_count; i++) {
            for (size_t line = 0; line < 16 * sizeof(real); line += 64) {
                sc_prefetch_far(split->ahead[i] + first * sizeof(real) + line);
            }
        }
        unsigned start_inside = 0, end_inside = 0, near = 0;
#pragma GCC unroll 4
        for (size_t lane = 0; lane < 16; lane += LANES) {
            vsegment segment;
            vmask a[4], b[4];
            load_points(starts, dimensions, first + lane, segment.start);
            load_points(ends, dimensions, first + lane, segment.end);
            test_sides(&box, segment.start, a);
            test_sides(&box, segment.end, b);
            const vmask boxes_meet = m_and(m_and(m_or(a[0], b[0]), m_or(a[1], b[1])),
                                           m_and(m_or(a[2], b[2]), m_or(a[3], b[3])));
            start_inside |= within_all(a) << lane;
            end_inside |= chained ? 0 : within_all(b) << lane;
            near |=
                m_bits(careful ? may_meet(&box, &segment, false)
                               : m_and_not(boxes_meet, passes_by(&box, &segment, &zero_if_finite)))
                << lane;
        }
        set_sixteen_rows(&screened->start_inside, first, (uint16_t)start_inside);
        set_sixteen_rows(&screened->end_inside, first, (uint16_t)end_inside);
        set_sixteen_rows(&screened->near, first, (uint16_t)near);
    }
    return !m_any(v_differ(zero_if_finite, v_zero()));
}

void SC_KERNEL(screen_split)(const sc_split *split, screened_block *screened) {
    const size_t dimensions = split->dimensions;
    const bool chained = split->ends == 1;
    *screened = (screened_block){0};
    const bool done = dimensions > 2 ? screen_as(split, dimensions, chained, false, screened)
                      : chained      ? screen_as(split, 2, true, false, screened)
                                     : screen_as(split, 2, false, false, screened);
    if (!done) {
        screen_as(split, dimensions, chained, true, screened);
    }
    if (chained) {
        screened->end_inside = following_points(&screened->start_inside);
    }
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        screened->near.word[i] &= split->live.word[i];
    }
}
