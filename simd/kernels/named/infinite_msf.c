/* Skala and Bui's MSF, which clips infinite lines, each given by a segment on it, to a rectangle.
 * Vertical and horizontal lines are handled apart, and the rest by the values of the line's
 * equation at the corners.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/infinite_msf.c, which explains
 * the method and gives its source. named.h has the loops over a batch. */
#include "msf.h"

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return screen_by_direction(w, s, live, separates_corners);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    return clip_by_direction(w, s, live, clip_by_corner_values);
}

void SC_KERNEL(infinite_msf)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, may_hit, clip);
}
