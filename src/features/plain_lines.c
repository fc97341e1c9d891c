/* Tests whether a WKB LineString lies wholly inside a rectangle, or wholly beyond one of its sides.
 * Such a line is copied or dropped without being decoded. */
#define SC_BITS 64

#include "plain_lines.h"

#include <math.h>

#include "dispatch/kernels.h"

enum { CHUNK_VERTICES = 128, MOST_LANES = 8 };

/* Repeats the last vertex up to a whole number of the widest vectors, which spares the kernel a
 * gather, and returns the new count. */
static size_t copy_padded(double (*to)[2], const uint8_t *from, size_t count) {
    size_t done = 0;
    for (; done + MOST_LANES < count; done += MOST_LANES) {
        memcpy(to[done], from + done * sizeof *to, MOST_LANES * sizeof *to);
    }
    for (size_t i = done; i < done + MOST_LANES; i++) {
        memcpy(to[i], from + (i < count ? i : count - 1) * sizeof *to, sizeof *to);
    }
    return done + MOST_LANES;
}

/* The rectangle, or else a half-plane beside it that holds the point. */
static sc_wkb_shortcut region_of(const double *point, const sc_box *rectangle, sc_box *region) {
    const sc_box inside = *rectangle;
    *region = (sc_box){{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
    for (size_t axis = 0; axis < 2; axis++) {
        if (point[axis] < inside.low[axis]) {
            region->high[axis] = inside.low[axis];
            return SC_WKB_DROPPED;
        }
        if (point[axis] > inside.high[axis]) {
            region->low[axis] = inside.high[axis];
            return SC_WKB_DROPPED;
        }
    }
    *region = inside;
    return SC_WKB_WHOLE;
}

/* The kernel's comparisons are strict. So they fail for NaN and infinity, and what they find holds
 * whether the rectangle's edges are open or closed. */
sc_wkb_shortcut sc_wkb_shortcut_for_line(const uint8_t *bytes, size_t size, const sc_box *rectangle,
                                         simdclip_isa isa) {
    sc_run_kernel *const run_in_box = sc_kernels_for_f64(isa)->run_in_box;
    const uint8_t *at = bytes + SC_WKB_HEADER_SIZE;
    double first[2], chunk[CHUNK_VERTICES][2]; /* WKB aligns nothing */
    memcpy(first, at, sizeof first);
    sc_box region;
    const sc_wkb_shortcut shortcut = region_of(first, rectangle, &region);
    for (size_t left = (size - SC_WKB_HEADER_SIZE) / sizeof first; left > 0;) {
        const size_t count = left < CHUNK_VERTICES ? left : CHUNK_VERTICES;
        const size_t padded = copy_padded(chunk, at, count);
        if (run_in_box(*chunk, 2, padded, &region, (uintptr_t)at) < padded) {
            return SC_WKB_UNDECIDED;
        }
        at += count * sizeof first;
        left -= count;
    }
    return shortcut;
}
