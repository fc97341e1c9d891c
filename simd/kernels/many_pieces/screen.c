/* Trivial acceptance and rejection ("screening") of a block of segments against the window's
 * bounding box, in SIMD vectors. A row is one segment.
 *
 * As with Cohen-Sutherland outcodes, the sides that a row's ends are beyond decide most rows; here
 * each side has a bit set over the whole block. Only a row that passes near a corner needs
 * arithmetic. On request, it also guesses whether each outside end will be cut at a side of
 * constant x or of constant y. */
#include "kernels/one_piece/screen.h"
#include "split_block.h"

/* The points that are not below the box, and those not above it, by axis. */
typedef struct within_sides {
    sc_row_set low[2], high[2];
} within_sides;

/* Prefetches sixteen rows' worth of input from each of two addresses. */
SC_INLINE void fetch_sixteen_rows(const uintptr_t *two, size_t first) {
#pragma GCC unroll 2
    for (size_t line = 0; line < 16 * sizeof(real); line += 64) {
        sc_prefetch_far(two[0] + first * sizeof(real) + line);
        sc_prefetch_far(two[1] + first * sizeof(real) + line);
    }
}

/* Returns a sum that is finite only if all the points are. */
SC_INLINE vreal test_sides(const vbox *box, const sc_split *split, size_t dimensions, bool of_ends,
                           size_t count, within_sides *within) {
    const real *points = split->given + (of_ends ? split->ends : 0) * dimensions;
    /* Separate segments have four addresses, which their starts and ends share. */
    const uintptr_t ahead[] = {split->ahead[of_ends ? 2 : 0], split->ahead[of_ends ? 3 : 1]};
    const size_t fetches = split->ends == 1 ? split->ahead_count : 2;
    vreal sum = v_zero();
    *within = (within_sides){0};
    for (size_t first = 0; first < count; first += 16) {
        fetch_sixteen_rows(ahead, first);
        for (size_t i = 2; i < fetches; i += 2) {
            fetch_sixteen_rows(split->ahead + (i + 1 < fetches ? i : i - 1), first);
        }
        unsigned low[] = {0, 0}, high[] = {0, 0};
#pragma GCC unroll 4
        for (size_t lane = 0; lane < 16; lane += LANES) {
            vreal p[2];
            load_points(points, dimensions, first + lane, p);
            sum += p[0] + p[1];
#pragma GCC unroll 2
            for (size_t axis = 0; axis < 2; axis++) {
                low[axis] |= m_bits(v_ge(p[axis], box->low[axis])) << lane;
                high[axis] |= m_bits(v_le(p[axis], box->high[axis])) << lane;
            }
        }
#pragma GCC unroll 2
        for (size_t axis = 0; axis < 2; axis++) {
            set_sixteen_rows(within->low[axis].word, first, low[axis]);
            set_sixteen_rows(within->high[axis].word, first, high[axis]);
        }
    }
    return sum;
}

/* Sets the rows whose bounding boxes meet the box as near. Returns those that need the line test:
 * the ones that may still miss, and if `guesses`, the ones with an end beyond a corner. */
SC_INLINE sc_row_set compare_ends(const within_sides *a, const within_sides *b, bool guesses,
                                  screened_block *screened) {
    sc_row_set tested;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        uint64_t meets = UINT64_MAX, start[2], end[2];
#pragma GCC unroll 2
        for (size_t axis = 0; axis < 2; axis++) {
            start[axis] = a->low[axis].word[i] & a->high[axis].word[i];
            end[axis] = b->low[axis].word[i] & b->high[axis].word[i];
            meets &= (a->low[axis].word[i] | b->low[axis].word[i]) &
                     (a->high[axis].word[i] | b->high[axis].word[i]);
        }
        screened->start_inside.word[i] = start[0] & start[1];
        screened->end_inside.word[i] = end[0] & end[1];
        screened->near.word[i] = meets;
        const uint64_t hits =
            (start[0] & start[1]) | (end[0] & end[1]) | (start[0] & end[0]) | (start[1] & end[1]);
        const uint64_t cornered = ~((start[0] | start[1]) & (end[0] | end[1]));
        tested.word[i] = meets & (~hits | (guesses ? cornered : 0));
    }
    return tested;
}

/* Guesses which sides a row crosses, from where its line passes the box's corners. For a row of
 * positive slope, on_x_side[0] is whether it enters by a side of constant x, and on_x_side[1]
 * whether it leaves by one. For a negative slope, the two change places. */
SC_INLINE void guess_sides(const vbox *box, const vsegment *segment, vmask *on_x_side) {
    const vreal *a = segment->start, *b = segment->end;
    const vreal dx = b[0] - a[0], dy = b[1] - a[1], cross = cross_to_centre(box, a, dx, dy);
    const vreal flatness = v_mul_add(v_abs(dx), box->reach[1], -(v_abs(dy) * box->reach[0]));
    on_x_side[0] = v_lt(cross, flatness);
    on_x_side[1] = v_gt(cross + flatness, v_zero());
}

/* Tests the rows' lines against the box, and takes sure misses out of `near`. It skips each group
 * of sixteen rows that has none in `tested`. If `side_guesses` is not NULL, it receives the two
 * answers of guess_sides for each row. */
SC_INLINE void test_lines(const vbox *box, const sc_split *split, size_t dimensions,
                          const sc_row_set *tested, sc_row_set *near, sc_row_set *side_guesses,
                          vreal *zero_if_finite) {
    for (size_t first = 0, count = split->count; first < count; first += 16) {
        if (sixteen_rows(tested->word, first) == 0) {
            continue;
        }
        unsigned misses = 0, guessed[] = {0, 0};
#pragma GCC unroll 4
        for (size_t lane = 0; lane < 16; lane += LANES) {
            const vsegment segment = load_rows_in_order(split, dimensions, first + lane);
            vmask on_x_side[2];
            guess_sides(box, &segment, on_x_side);
            misses |= m_bits(passes_by(box, &segment, zero_if_finite)) << lane;
            guessed[0] |= m_bits(on_x_side[0]) << lane;
            guessed[1] |= m_bits(on_x_side[1]) << lane;
        }
        set_sixteen_rows(near->word, first, sixteen_rows(near->word, first) & ~misses);
        if (side_guesses) {
            set_sixteen_rows(side_guesses[0].word, first, guessed[0]);
            set_sixteen_rows(side_guesses[1].word, first, guessed[1]);
        }
    }
}

/* The ends that will probably be cut at a side of constant x. That is certain for an end that is
 * outside on x alone. For an end beyond a corner, the corner tells the sign of the row's slope,
 * which selects one of the two guesses. */
SC_INLINE sc_row_set guess_axes(const within_sides *end, sc_row_set if_rising,
                                sc_row_set if_falling) {
    sc_row_set by_x;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        const uint64_t falls = end->low[0].word[i] ^ end->low[1].word[i];
        const uint64_t guess = (falls & if_falling.word[i]) | (~falls & if_rising.word[i]);
        by_x.word[i] = ~(end->low[0].word[i] & end->high[0].word[i]) &
                       ((end->low[1].word[i] & end->high[1].word[i]) | guess);
    }
    return by_x;
}

/* False if a value was not finite, so that screen_with_care is needed. */
SC_INLINE bool screen_if_finite(const sc_split *split, size_t dimensions, screened_block *screened,
                                sc_row_set *by_x) {
    const vbox box = splat_box(&split->window->box);
    const bool chained = split->ends == 1;
    within_sides starts, ends;
    vreal sum = test_sides(&box, split, dimensions, false, split->count + chained, &starts);
    if (!chained) {
        sum += test_sides(&box, split, dimensions, true, split->count, &ends);
    }
    for (size_t axis = 0; chained && axis < 2; axis++) {
        ends.low[axis] = following_points(&starts.low[axis]);
        ends.high[axis] = following_points(&starts.high[axis]);
    }
    const sc_row_set tested = compare_ends(&starts, &ends, by_x != NULL, screened);
    vreal zero_if_finite = sum * 0;
    if (by_x) {
        sc_row_set side_guesses[2] = {0};
        test_lines(&box, split, dimensions, &tested, &screened->near, side_guesses,
                   &zero_if_finite);
        by_x[0] = guess_axes(&starts, side_guesses[0], side_guesses[1]);
        by_x[1] = guess_axes(&ends, side_guesses[1], side_guesses[0]);
    } else {
        test_lines(&box, split, dimensions, &tested, &screened->near, NULL, &zero_if_finite);
    }
    return !m_any(v_differ(zero_if_finite, v_zero()));
}

SC_NO_INLINE void screen_with_care(const sc_split *split, sc_row_set *near) {
    const vbox box = splat_box(&split->window->box);
    *near = (sc_row_set){0};
    for (size_t first = 0; first < split->count; first += LANES) {
        const vsegment segment = load_rows_in_order(split, split->dimensions, first);
        add_bits(near, first, may_meet(&box, &segment, false));
    }
}

void SC_KERNEL(screen_split)(const sc_split *split, screened_block *screened, sc_row_set *by_x) {
    if (!(split->dimensions == 2 ? screen_if_finite(split, 2, screened, by_x)
                                 : screen_if_finite(split, split->dimensions, screened, by_x))) {
        screen_with_care(split, &screened->near);
    }
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        screened->near.word[i] &= split->live.word[i];
    }
}
