/* MSF-1. The reference is src/scalar/named/infinite_msf_1.c. */
#include "msf.h"

void SC_KERNEL(infinite_msf_1)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_INFINITE, separates_corners, clip_by_corner_values);
}
