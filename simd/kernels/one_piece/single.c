/* The exact clip of one segment to a rectangle, tuned for latency. Even SIMD lanes work on x and
 * odd lanes on y, so each lane sees the segment with its own axis first.
 *
 * A segment that is inside or surely misses returns at once. Any other is cut in double-word
 * precision (rect_clamping.h). If that leaves its rounding in doubt, the method for pixel-like
 * coordinates (rect_lattice.h) is tried, and then exact scalar arithmetic. */
#include "exact/fallback.h"
#include "rect_clamping.h"
#include "rect_lattice.h"

SC_INLINE vsegment spread_ends(const real *ends) {
    const vreal start = v_pairs(ends[0], ends[1]), end = v_pairs(ends[2], ends[3]);
    return (vsegment){{start, v_swap_pairs(start)}, {end, v_swap_pairs(end)}};
}

SC_INLINE vbox spread_bounds(real xmin, real ymin, real xmax, real ymax) {
    const vreal low = v_pairs(xmin, ymin), high = v_pairs(xmax, ymax);
    return (vbox){.low = {low, v_swap_pairs(low)}, .high = {high, v_swap_pairs(high)}};
}

SC_INLINE void gather_ends(vreal start, vreal end, real *ends) {
    for (size_t axis = 0; axis < 2; axis++) {
        ends[axis] = start[axis];
        ends[axis + 2] = end[axis];
    }
}

SC_NO_INLINE bool clip_in_doubt(const simdclip_window *window, real *ends) {
    sc_box bounds;
    sc_round_rect(window, SC_TYPE, &bounds);
    const vbox box = spread_bounds((real)bounds.low[0], (real)bounds.low[1], (real)bounds.high[0],
                                   (real)bounds.high[1]);
    const vsegment given = spread_ends(ends);
    vsegment clipped;
    vmask visible;
    if (m_bits(clip_on_lattice(&box, &given, &clipped, &visible)) != ALL_LANES) {
        return SC_TYPED(sc_clip_doubtful_ends)(&bounds, ends);
    }
    if (m_any(visible)) {
        gather_ends(clipped.start[0], clipped.end[0], ends);
    }
    return m_any(visible);
}

/* A bound may be infinite here. An end that is clamped to one comes out in doubt. */
SC_NO_INLINE simdclip_status cut(const simdclip_window *window, real *ends, bool *visible,
                                 vreal start, vreal end, vreal low, vreal high) {
    const vbox box = {.low = {low + 0, v_swap_pairs(low)}, .high = {high + 0, v_swap_pairs(high)}};
    const vreal a[] = {start, v_swap_pairs(start)}, b[] = {end, v_swap_pairs(end)};
    const double_word_line line = line_through(a, b);
    vmask doubtful = m_not(v_finite(end - start));
    const vreal new_start = clip_coordinate(&box, &line, 0, a, &doubtful);
    const vreal new_end = clip_coordinate(&box, &line, 0, b, &doubtful);
    if (m_any(doubtful) || !m_any(v_differ(new_start, new_end))) {
        *visible = clip_in_doubt(window, ends);
    } else {
        gather_ends(new_start, new_end, ends);
        *visible = true;
    }
    return SIMDCLIP_OK;
}

/* The slab test: a segment misses if it comes into range on one axis after it has left the range on
 * the other. Both times are scaled by |dx dy|, and are off by three unit roundoffs. If either is
 * infinite, nothing misses. */
SC_INLINE bool surely_misses(vreal step, vreal to_entry, vreal to_exit) {
    const vreal other_step = v_swap_pairs(v_abs(step));
    const vreal entry = v_swap_pairs(v_abs(to_entry) * other_step);
    const vreal exit = to_exit * v_select(v_lt(step, v_zero()), -other_step, other_step);
    return m_any(v_gt(entry - exit, v_mul_add(entry + v_abs(exit), v_splat(4 * REAL_ROUNDOFF),
                                              v_splat(REAL_MIN))));
}

simdclip_status SC_KERNEL(exact_single)(const simdclip_window *window, real *ends, bool *visible) {
    const vbox box = spread_bounds((real)window->xmin, (real)window->ymin, (real)window->xmax,
                                   (real)window->ymax);
    const vreal start = v_pairs(ends[0], ends[1]), end = v_pairs(ends[2], ends[3]);
    const vreal entry = clamp_to_box(&box, 0, start), exit = clamp_to_box(&box, 0, end);

    /* One branch for the inside and the misses, since a drawing has them in random order. */
    const bool moves = m_any(v_differ(v_abs(entry - start) + v_abs(exit - end), v_zero()));
    *visible = !moves;
    return moves == surely_misses(end - start, entry - start, exit - start)
               ? SIMDCLIP_OK
               : cut(window, ends, visible, start, end, box.low[0], box.high[0]);
}
