/* A checked window, rounded to the coordinate type, with the options that shape the answer. */
#ifndef SC_WINDOW_H
#define SC_WINDOW_H

#include <simdclip/simdclip.h>

#define SC_INLINE static inline __attribute__((always_inline))

/* Bounds by axis: 0 is x and 1 is y. */
typedef struct sc_box {
    double low[2], high[2];
} sc_box;

/* A convex polygon: counter-clockwise, with no repeated or collinear vertex. The arrays have the
 * coordinate type and go round twice, so indices up to 2 * count + 1 need no wrapping. */
typedef struct sc_convex {
    const void *x, *y;
    const void *heading; /* sc_heading of each edge; it rises from edge 0 to edge count - 1 */
    size_t count;
} sc_convex;

typedef struct sc_window {
    simdclip_shape shape;
    simdclip_type type;
    size_t dimensions; /* the coordinates that place a point: 2, 3 or 4 */
    sc_box box;        /* the rectangle, or a polygon's bounds */
    sc_convex convex;  /* count is 0 unless this is a convex polygon */
    const simdclip_polygon *polygon;
    const simdclip_grid *grid;
    simdclip_keep keep;
    bool open, infinite, join_rings;
} sc_window;

/* Whether a segment meets the window in at most one stretch. */
static inline bool sc_window_is_convex(const sc_window *window) {
    return window->shape == SIMDCLIP_POLYGON ? window->convex.count > 0
                                             : window->shape != SIMDCLIP_GRID;
}

static inline bool sc_window_keeps(const sc_window *window, bool inside) {
    return window->keep != (inside ? SIMDCLIP_KEEP_OUTSIDE : SIMDCLIP_KEEP_INSIDE);
}

/* Rises from 0 to 4 as the direction turns counter-clockwise from straight down. */
static inline double sc_heading(double dx, double dy) {
    const double rise = dy / (__builtin_fabs(dx) + __builtin_fabs(dy));
    return dx < 0 ? 3 - rise : 1 + rise;
}

simdclip_status sc_window_prepare(const simdclip_window *given, simdclip_type type,
                                  const simdclip_options *options, sc_window *window,
                                  simdclip_result *result);

#endif
