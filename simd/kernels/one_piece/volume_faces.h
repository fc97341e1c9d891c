/* Guesses which face of a volume cuts each end of a segment, and finds sure misses, with one
 * segment in each SIMD lane. A volume is a 3D box, the viewing pyramid or a frustum. In the last
 * two, the last coordinate (z or w, called the base) bounds the others, as in -w <= x <= w.
 *
 * A point's "side" for a face is positive inside it. In error bounds, u is the unit roundoff of
 * `real`, which is float or double. */
#ifndef SC_KERNELS_ONE_PIECE_VOLUME_FACES_H
#define SC_KERNELS_ONE_PIECE_VOLUME_FACES_H

#include "kernels/lanes.h"

typedef struct vvolume {
    simdclip_shape shape;  /* a constant, so that each shape gets its own code */
    vreal low[3], high[3]; /* of a box */
} vvolume;

SC_INLINE vvolume splat_volume(const sc_window *window, simdclip_shape shape) {
    const sc_box *box = &window->box;
    return (vvolume){
        shape,
        {v_splat((real)box->low[0]), v_splat((real)box->low[1]), v_splat((real)window->zmin)},
        {v_splat((real)box->high[0]), v_splat((real)box->high[1]), v_splat((real)window->zmax)}};
}

/* Calls `function` with the window's shape as a constant before the other arguments. */
#define FOR_VOLUME_SHAPE(shape, function, ...)                                                     \
    ((shape) == SIMDCLIP_BOX          ? function(SIMDCLIP_BOX, __VA_ARGS__)                        \
     : (shape) == SIMDCLIP_PYRAMID    ? function(SIMDCLIP_PYRAMID, __VA_ARGS__)                    \
     : (shape) == SIMDCLIP_FRUSTUM_GL ? function(SIMDCLIP_FRUSTUM_GL, __VA_ARGS__)                 \
                                      : function(SIMDCLIP_FRUSTUM_ZERO_TO_ONE, __VA_ARGS__))

SC_INLINE size_t bounded_axes(simdclip_shape shape) { return shape == SIMDCLIP_PYRAMID ? 2 : 3; }

SC_INLINE bool starts_at_zero(simdclip_shape shape, size_t axis) {
    return shape == SIMDCLIP_FRUSTUM_ZERO_TO_ONE && axis == 2;
}

/* How far a point is inside an axis's two faces. Each has its true sign, and is off by u. */
typedef struct vsides {
    vreal lower, upper;
} vsides;

SC_INLINE vsides sides_of(const vvolume *volume, const vreal *point, size_t axis) {
    if (volume->shape == SIMDCLIP_BOX) {
        return (vsides){point[axis] - volume->low[axis], volume->high[axis] - point[axis]};
    }
    const vreal base = point[bounded_axes(volume->shape)];
    if (starts_at_zero(volume->shape, axis)) {
        return (vsides){point[axis], base - point[axis]};
    }
    return (vsides){base + point[axis], base - point[axis]};
}

/* The least of a finite point's sides: negative outside, and zero on the boundary. */
SC_INLINE vreal margin_of(const vvolume *volume, const vreal *point) {
    if (volume->shape == SIMDCLIP_PYRAMID) {
        return point[2] - v_larger_size(point[0], point[1]);
    }
    if (volume->shape == SIMDCLIP_FRUSTUM_GL) {
        return point[3] - v_max(v_larger_size(point[0], point[1]), v_abs(point[2]));
    }
    vreal least = v_zero();
#pragma GCC unroll 3
    for (size_t axis = 0; axis < bounded_axes(volume->shape); axis++) {
        const vsides sides = sides_of(volume, point, axis);
        least =
            axis ? v_min(least, v_min(sides.lower, sides.upper)) : v_min(sides.lower, sides.upper);
    }
    return least;
}

/* Faces are numbered axis + 1 for the lower one of an axis, and -(axis + 1) for the upper. */
typedef struct vguess {
    vreal face[2];   /* for the start and the end, if that is outside */
    vreal margin[2]; /* of those two */
    vmask finite;    /* if not, the rest means nothing */
    vmask misses;    /* for sure */
} vguess;

/* The fraction of a segment that lies beyond a face, measured from the end that has this side
 * value; `fall` is that value less the other end's. It is off by 4u, or too small. It is not
 * positive if that end is inside, and about 1 or more if both are outside. */
SC_INLINE vreal share_beyond(vreal side, vreal fall) {
    return side / v_min(fall, v_splat(-REAL_MIN));
}

/* Along a line, the ratio lower / upper of an axis's two sides is monotonic, so the line can enter
 * by only one of those faces, and leave by the other. Comparing start.lower * end.upper with
 * end.lower * start.upper tells which. This is such a product, except that two negative sides give
 * a negative result: such a line passes behind the apex, and only their faces show that it
 * misses. */
SC_INLINE vreal weight_of(vreal side, vreal other) {
    return v_min(side * other, v_max(side, other));
}

SC_INLINE vguess guess_faces(const vvolume *volume, const vsegment *segment) {
    vguess guess;
    vreal share[2], falls = -v_zero(); /* -0 + x is x, so the first sum costs nothing */
#pragma GCC unroll 3
    for (size_t axis = 0; axis < bounded_axes(volume->shape); axis++) {
        const vsides a = sides_of(volume, segment->start, axis);
        const vsides b = sides_of(volume, segment->end, axis);
        const vmask rises = volume->shape == SIMDCLIP_BOX
                                ? v_lt(segment->start[axis], segment->end[axis])
                                : v_lt(weight_of(a.lower, b.upper), weight_of(b.lower, a.upper));
        const vreal near[] = {v_select(rises, a.lower, a.upper), v_select(rises, b.upper, b.lower)};
        const vreal fall[] = {near[0] - v_select(rises, b.lower, b.upper),
                              near[1] - v_select(rises, a.upper, a.lower)};
        const vreal face = v_select(rises, v_splat((real)axis + 1), v_splat(-(real)axis - 1));
#pragma GCC unroll 2
        for (size_t end = 0; end < 2; end++) {
            const vreal here = share_beyond(near[end], fall[end]);
            guess.face[end] = axis ? v_select(v_gt(here, share[end]), face, guess.face[end]) : face;
            share[end] = axis ? v_max(here, share[end]) : here;
        }
        falls += fall[0];
    }
    guess.face[1] = -guess.face[1];
    guess.margin[0] = margin_of(volume, segment->start);
    guess.margin[1] = margin_of(volume, segment->end);
    guess.finite = v_finite(falls);
    /* The two shares exceed 1 together only if the segment misses, and their sum is off by 5u. A
     * side that `falls` does not see may overflow and make a share NaN, which v_max drops as its
     * first operand. */
    guess.misses = m_and(guess.finite, v_gt(v_max(share[0], v_zero()) + v_max(share[1], v_zero()),
                                            v_splat(1 + 16 * REAL_ROUNDOFF)));
    return guess;
}

#endif
