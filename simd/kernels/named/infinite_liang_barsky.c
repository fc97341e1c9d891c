/* Liang-Barsky clipping of infinite lines, each given by a segment on it, to a rectangle. The range
 * of the parameter t starts unbounded.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/infinite_liang_barsky.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "parametric.h"

#include <math.h>

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vpoint a = s->a, d = difference(s->b, s->a);
    const vinterval t = satisfy_borders((vinterval){v_splat(-INFINITY), v_splat(INFINITY)}, w, *s);
    *s = (vends){advance(a, t.enter, d), advance(a, t.leave, d)};
    return not_empty(t, live);
}

void SC_KERNEL(infinite_liang_barsky)(const sc_window *window, const sc_block *block,
                                      sc_stage *stage) {
    clip_in_one_pass(window, block, stage, SC_INFINITE, clip);
}
