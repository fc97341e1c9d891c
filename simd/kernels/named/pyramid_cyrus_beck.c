/* Cyrus-Beck clipping of segments to the viewing pyramid |x| <= z, |y| <= z: each face narrows the
 * visible range of the parameter t.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/pyramid_cyrus_beck.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "faces.h"

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    (void)w;
    const vpoint d = difference(s->b, s->a);
    vinterval t = whole_segment();
#pragma GCC unroll 4
    for (int face = 0; face < FACES; face++) {
        live = record_intersection(&t, depth(s->a, face), depth(d, face), live);
    }
    return cut_unless_empty(s, t, live);
}

void SC_KERNEL(pyramid_cyrus_beck)(const sc_window *window, const sc_block *block,
                                   sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_PYRAMID, clip);
}
