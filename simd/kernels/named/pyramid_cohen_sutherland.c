/* Cohen-Sutherland clipping of segments to the viewing pyramid |x| <= z, |y| <= z, with the loop
 * over the faces unrolled.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/pyramid_cohen_sutherland.c,
 * which explains the method and gives its source. named.h has the loops over a batch. */
#include "faces.h"

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    (void)w;
    return not_beyond_one_face(*s, 0, live);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    (void)w;
#pragma GCC unroll 4
    for (int face = 0; face < FACES; face++) {
        const vreal depth_a = depth(s->a, face), depth_b = depth(s->b, face);
        const vpoint cut = advance(s->a, depth_a / (depth_a - depth_b), difference(s->b, s->a));
        *s = (vends){choose(is_negative(depth_a), cut, s->a),
                     choose(is_negative(depth_b), cut, s->b)};
        live = not_beyond_one_face(*s, face + 1, live);
    }
    return live;
}

void SC_KERNEL(pyramid_cohen_sutherland)(const sc_window *window, const sc_block *block,
                                         sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_PYRAMID, may_hit, clip);
}
