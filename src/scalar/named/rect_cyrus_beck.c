/* Cyrus and Beck, "Generalized Two- and Three-Dimensional Clipping" (1978), with the four inward
 * normals of a rectangle. */
#include "parametric.h"

static inline bool clip(const region *w, segment *s) {
    const point low = {w->xmin, w->ymin, 0}, high = {w->xmax, w->ymax, 0};
    interval t = {0, 1};
    return file_edge(&t, *s, low, (point){1, 0, 0}) && file_edge(&t, *s, high, (point){-1, 0, 0}) &&
           file_edge(&t, *s, low, (point){0, 1, 0}) && file_edge(&t, *s, high, (point){0, -1, 0}) &&
           cut_unless_empty(s, t);
}

void SC_KERNEL(rect_cyrus_beck)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
