/* Skala and Bui's MSF-1, which clips infinite lines, each given by a segment on it, to a rectangle,
 * by the values of the line's equation at the corners. It is MSF without the special cases for
 * vertical and horizontal lines.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/infinite_msf_1.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "msf.h"

void SC_KERNEL(infinite_msf_1)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, separates_corners, clip_by_corner_values);
}
