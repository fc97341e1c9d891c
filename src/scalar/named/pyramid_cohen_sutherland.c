/* Clips segments to the viewing pyramid |x| <= z, |y| <= z, by Cohen and Sutherland's outcode
 * algorithm with a bit for each face of the pyramid, as compared in Skala and Bui, "A New Algorithm
 * for Pyramidal Clipping of Line Segments in E3".
 *
 * The faces are taken in order, each at most once, so the loop ends. Behind the apex a point can be
 * beyond two opposite faces, so every bit is tested.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "faces.h"

SC_INLINE unsigned outcode(point p) {
    return (depth(p, RIGHT_FACE) < 0) << RIGHT_FACE | (depth(p, LEFT_FACE) < 0) << LEFT_FACE |
           (depth(p, BOTTOM_FACE) < 0) << BOTTOM_FACE | (depth(p, TOP_FACE) < 0) << TOP_FACE;
}

static inline bool clip(const region *w, segment *s) {
    (void)w;
    unsigned code_a = outcode(s->a), code_b = outcode(s->b);
    while (code_a | code_b) {
        if (code_a & code_b) {
            return false;
        }
        const int face = __builtin_ctz(code_a | code_b);
        const real depth_a = depth(s->a, face), depth_b = depth(s->b, face);
        const point cut = advance(s->a, depth_a / (depth_a - depth_b), difference(s->b, s->a));
        const unsigned code = outcode(cut) & ~((2U << face) - 1);
        if (code_a >> face & 1) {
            s->a = cut;
            code_a = code;
        } else {
            s->b = cut;
            code_b = code;
        }
    }
    return true;
}

void SC_KERNEL(pyramid_cohen_sutherland)(const sc_window *window, const sc_block *block,
                                         sc_stage *stage) {
    clip_each(window, block, stage, SC_PYRAMID, clip);
}
