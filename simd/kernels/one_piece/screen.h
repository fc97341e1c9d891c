/* Trivial rejection ("screening") against an axis-aligned box, with a segment or infinite line in
 * each SIMD lane. The tests are conservative: they allow for rounding, and reject only sure misses.
 * In error bounds, u is the unit roundoff of `real`, which is float or double. */
#ifndef SC_KERNELS_ONE_PIECE_SCREEN_H
#define SC_KERNELS_ONE_PIECE_SCREEN_H

#include "kernels/lanes.h"

typedef struct vbox {
    vreal low[2], high[2];
    vreal centre[2], reach[2]; /* the box lies within `reach` of the centre, with 32u to spare */
} vbox;

SC_INLINE vbox box_between(const vreal *low, const vreal *high) {
    vbox box;
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        const vreal centre = low[axis] * (real)0.5 + high[axis] * (real)0.5;
        const vreal reach =
            v_max(v_max(high[axis] - centre, centre - low[axis]), v_splat(REAL_MIN));
        box.low[axis] = low[axis];
        box.high[axis] = high[axis];
        box.centre[axis] = centre;
        box.reach[axis] = reach * (1 + 32 * REAL_ROUNDOFF);
    }
    return box;
}

SC_INLINE vbox splat_box(const sc_box *box) {
    return box_between((const vreal[]){v_splat((real)box->low[0]), v_splat((real)box->low[1])},
                       (const vreal[]){v_splat((real)box->high[0]), v_splat((real)box->high[1])});
}

/* Returns `value` on a tie, so that -0 stays, and on a NaN. */
SC_INLINE vreal clamp_to_box(const vbox *box, size_t axis, vreal value) {
    return v_min(box->high[axis], v_max(box->low[axis], value));
}

SC_INLINE vmask box_contains_point(const vbox *box, const vreal *p) {
    return m_and(m_and(v_ge(p[0], box->low[0]), v_le(p[0], box->high[0])),
                 m_and(v_ge(p[1], box->low[1]), v_le(p[1], box->high[1])));
}

SC_INLINE vmask box_contains(const vbox *box, const vsegment *segment) {
    return m_and(box_contains_point(box, segment->start), box_contains_point(box, segment->end));
}

/* As box_contains, but reuses the minima and maxima of boxes_meet. Those may drop a NaN, so the
 * segment must be finite. */
SC_INLINE vmask box_contains_if_finite(const vbox *box, const vsegment *segment) {
    const vreal *a = segment->start, *b = segment->end;
    return m_and(
        m_and(v_ge(v_min(a[0], b[0]), box->low[0]), v_le(v_max(a[0], b[0]), box->high[0])),
        m_and(v_ge(v_min(a[1], b[1]), box->low[1]), v_le(v_max(a[1], b[1]), box->high[1])));
}

/* Whether a segment's bounding box meets the box. Exact. */
SC_INLINE vmask boxes_meet(const vbox *box, const vsegment *segment) {
    const vreal *a = segment->start, *b = segment->end;
    return m_and(
        m_and(m_and(v_le(v_min(a[0], b[0]), box->high[0]), v_ge(v_max(a[0], b[0]), box->low[0])),
              v_le(v_min(a[1], b[1]), box->high[1])),
        v_ge(v_max(a[1], b[1]), box->low[1]));
}

/* Let p - q be the cross product of the line's step with the vector from its start to the box's
 * centre. The line misses if |p - q| exceeds the most that moving from the centre to a corner can
 * change it. The product is off by 3u (|p| + |q|) + u |p - q|, and |p| + |q| is the larger of |p +
 * q| and |p - q|. `error` allows for the first, and the spare 32u in `reach` for the second. If a
 * factor overflows, so does the allowance. */
SC_INLINE vmask line_misses(const vbox *box, const vsegment *segment) {
    const vreal *a = segment->start, *b = segment->end;
    const vreal dx = b[0] - a[0], dy = b[1] - a[1], width = v_abs(dx), height = v_abs(dy);
    const vreal up = box->centre[1] - a[1], q = dy * (box->centre[0] - a[0]);
    const vreal size = v_abs(v_mul_add(dx, up, q));
    const vreal error = v_mul_add(size, v_splat(4 * REAL_ROUNDOFF), v_splat(REAL_MIN));
    const vreal allowance =
        v_mul_add(width, box->reach[1], v_mul_add(height, box->reach[0], error));
    return v_gt(v_abs(v_mul_add(dx, up, -q)), allowance);
}

/* A lane whose step is not finite, if only by overflow, is kept: no cut of it can be proved, so the
 * scalar arithmetic gets it. Every other segment that is kept has passed the exact test of its
 * bounding box. */
SC_INLINE vmask may_meet(const vbox *box, const vsegment *segment, bool infinite) {
    if (infinite) {
        return m_not(line_misses(box, segment));
    }
    const vreal *a = segment->start, *b = segment->end;
    const vreal size = v_mul_add(v_abs(b[0] - a[0]), v_zero(), v_abs(b[1] - a[1]));
    return m_or(m_and_not(boxes_meet(box, segment), line_misses(box, segment)),
                m_not(v_le(size, v_splat(REAL_MAX))));
}

SC_INLINE vreal cross_to_centre(const vbox *box, const vreal *start, vreal dx, vreal dy) {
    return v_mul_add(dx, box->centre[1] - start[1], -(dy * (box->centre[0] - start[0])));
}

/* line_misses in fewer steps, for a segment whose bounding box meets the box. It is valid only
 * while `zero_if_finite` stays zero. For such a segment, |p| and |q| are each at most width *
 * height plus the change from the centre to a corner. So 8u of that product, and the spare reach,
 * allow for the error. An infinite reach may make the allowance NaN, which keeps the lane. */
SC_INLINE vmask passes_by(const vbox *box, const vsegment *segment, vreal *zero_if_finite) {
    const vreal *a = segment->start, *b = segment->end;
    const vreal dx = b[0] - a[0], dy = b[1] - a[1], width = v_abs(dx), height = v_abs(dy);
    const vreal cross = cross_to_centre(box, a, dx, dy);
    const vreal allowance =
        v_mul_add(width, v_mul_add(height, v_splat(8 * REAL_ROUNDOFF), box->reach[1]),
                  v_mul_add(height, box->reach[0], v_splat(REAL_MIN)));
    *zero_if_finite = v_mul_add(cross, v_zero(), *zero_if_finite);
    return v_gt(v_abs(cross), allowance);
}

SC_INLINE vmask may_meet_if_finite(const vbox *box, const vsegment *segment,
                                   vreal *zero_if_finite) {
    return m_and_not(boxes_meet(box, segment), passes_by(box, segment, zero_if_finite));
}

#endif
