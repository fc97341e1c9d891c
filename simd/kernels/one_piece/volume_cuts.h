/* Cuts segments, one in each SIMD lane, at guessed faces of a 3D box, the viewing pyramid or a
 * frustum. volume_faces.h numbers the faces. It works in double words (sums of two floats) with
 * error bounds, in which u is the unit roundoff.
 *
 * Rounding is monotonic. So if a segment crosses the face, and the rounded cut is strictly inside
 * every other face, that proves the guess, and proves the segment visible.
 *
 * Finding the cut's parameter t and interpolating are each one long chain of operations. Callers
 * run them in separate loops, which are short enough for the CPU to overlap their iterations. */
#ifndef SC_KERNELS_ONE_PIECE_VOLUME_CUTS_H
#define SC_KERNELS_ONE_PIECE_VOLUME_CUTS_H

#include "cut_lanes.h"
#include "rect_clamping.h"
#include "volume_faces.h"

/* A cut that is being computed. `doubt` stays zero for as long as every step is proved right. */
typedef struct face_cut {
    double_word t; /* from the segment's start, off by 35 u^2, and with |low| <= 5u */
    vreal face, doubt;
} face_cut;

SC_INLINE vreal doubt_unless(vmask proved, vreal doubt) {
    return v_select(proved, doubt, v_splat(1));
}

SC_INLINE vreal on_face_axis(simdclip_shape shape, vreal face, const vreal *point) {
    const vreal later = bounded_axes(shape) == 2
                            ? point[1]
                            : v_select(v_lt(v_abs(face), v_splat(3)), point[1], point[2]);
    return v_select(v_lt(v_abs(face), v_splat(2)), point[0], later);
}

SC_INLINE vreal level_of_face(const vvolume *box, vreal face) {
    return v_select(v_gt(face, v_zero()), on_face_axis(SIMDCLIP_BOX, face, box->low),
                    on_face_axis(SIMDCLIP_BOX, face, box->high));
}

SC_INLINE double_word side_of_face(const vvolume *volume, vreal face, const vreal *point) {
    const vreal sign = v_select(v_lt(face, v_zero()), v_splat(-1), v_splat(1));
    vreal base = point[sc_shape_dimensions(volume->shape) - 1];
    if (volume->shape == SIMDCLIP_BOX) {
        base = -sign * level_of_face(volume, face);
    } else if (volume->shape == SIMDCLIP_FRUSTUM_ZERO_TO_ONE) {
        base = v_select(v_eq(face, v_splat(3)), v_zero(), base);
    }
    return exact_sum(base, on_face_axis(volume->shape, face, point) * sign);
}

/* Finds t where the segments enter by the face, or leave by it if `leaves`. A face that is NaN
 * stays in doubt. */
SC_INLINE face_cut begin_cut(const vvolume *volume, const vsegment *segment, vreal face,
                             bool leaves) {
    const double_word first = side_of_face(volume, face, segment->start);
    const double_word second = side_of_face(volume, face, segment->end);
    /* The side values have opposite signs, so nothing cancels: their difference `fall` is off by 3
     * u^2, and its low word is at most 2u of it. That is twice what double_word_quotient assumes,
     * and costs 10 u^2 more. */
    double_word fall = exact_difference(first.high, second.high);
    fall.low += first.low - second.low;
    const vreal reciprocal = 1 / fall.high;
    const vreal crossing =
        leaves ? v_min(first.high, -second.high) : v_min(-first.high, second.high);
    const vmask trusted = v_ge(v_min(crossing, v_abs(reciprocal)), v_splat(SMALLEST_TRUSTED));
    return (face_cut){double_word_quotient(first, fall, reciprocal), face,
                      doubt_unless(trusted, face * 0)};
}

/* One coordinate along a segment. With M the larger size of its ends, a bias of 4 M keeps every
 * value on the way within a factor of 2 of the others, so that they subtract exactly (Sterbenz).
 *
 * In units of u M the low words are at most 5 (the start's), 2 (the span's), 10 (t's, times the
 * span) and 5 (the product's). In units of u^2 M, t then costs 70, the product of two low words
 * that is left out 10, and rounding 5, 5, 7, 17, 22 and 22: 158 in all. Without FMA two products
 * round by 2 and 10, and the product's low word is 2 larger, which costs 6: 176, where 184 is
 * allowed. REAL_MIN covers underflow. A smaller M is itself the width, which proves nothing unless
 * M is 0, where all is exact. Overflow ends in NaN. */
typedef struct biased_span {
    vreal bias, start;
    vreal most_low, width; /* the start's low word plus the error bound; twice that bound */
    double_word span;
} biased_span;

SC_INLINE biased_span span_between(vreal start, vreal end) {
    const vreal size = v_larger_size(start, end), bias = size * 4, biased = start + bias;
    const vreal width = v_mul_add(size, v_splat(2 * 184 * REAL_ROUNDOFF * REAL_ROUNDOFF),
                                  v_min(size, v_splat(16 * REAL_MIN)));
    return (biased_span){bias, biased, v_mul_add(width, v_splat(0.5F), start - (biased - bias)),
                         width, exact_difference(end, start)};
}

/* Ziv's test: *gap is zero if both ends of the error interval round alike, and is never negative.
 */
SC_INLINE vreal round_at(const biased_span *along, double_word t, vreal *gap) {
    const double_word biased = add_small_product(along->start, t.high, along->span.high);
    const vreal high = biased.high - along->bias;
    const vreal most = biased.low + v_mul_add(t.low, along->span.high,
                                              v_mul_add(t.high, along->span.low, along->most_low));
    const vreal above = high + most;
    *gap = above - (high + (most - along->width));
    return above;
}

SC_INLINE vreal cut_attribute(const biased_span *along, face_cut *cut) {
    vreal gap;
    const vreal value = round_at(along, cut->t, &gap);
    cut->doubt += gap;
    return value;
}

/* A face on which a coordinate is constant gives that coordinate directly, which matters because an
 * error interval around zero never passes Ziv's test. */
SC_INLINE vreal cut_coordinate(const vvolume *volume, size_t axis, const biased_span *along,
                               face_cut *cut) {
    if (volume->shape != SIMDCLIP_BOX && !starts_at_zero(volume->shape, axis)) {
        return cut_attribute(along, cut);
    }
    vreal gap, level = v_zero();
    const vreal value = round_at(along, cut->t, &gap);
    vmask own = v_eq(cut->face, v_splat((real)axis + 1));
    if (volume->shape == SIMDCLIP_BOX) {
        level = v_select(own, volume->low[axis], volume->high[axis]);
        own = v_eq(v_abs(cut->face), v_splat((real)axis + 1));
        gap = doubt_unless(m_and(v_gt(value, volume->low[axis]), v_lt(value, volume->high[axis])),
                           gap);
    }
    cut->doubt += v_select(own, v_zero(), gap);
    return v_select(own, level, value);
}

/* The lanes where the cut at this point is proved. In a pyramid or frustum, the coordinate of the
 * cut's own face is as large as the base (z or w), so the point is strictly inside the other faces
 * if the second largest is smaller. */
SC_INLINE vmask is_proved(const vvolume *volume, const face_cut *cut, const vreal *point) {
    const vmask rounded = v_eq(cut->doubt, v_zero());
    if (volume->shape == SIMDCLIP_BOX) {
        return rounded;
    }
    const vreal base = point[bounded_axes(volume->shape)], x = v_abs(point[0]), y = v_abs(point[1]);
    vreal second = v_min(x, y);
    if (volume->shape != SIMDCLIP_PYRAMID) {
        const vreal z = volume->shape == SIMDCLIP_FRUSTUM_GL
                            ? v_abs(point[2])
                            : v_select(v_gt(point[2], v_zero()), point[2], base);
        second = v_max(second, v_min(v_max(x, y), z));
    }
    return m_and(rounded, v_lt(second, base));
}

#endif
