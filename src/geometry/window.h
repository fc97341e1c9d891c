/* The library's internal form of a clipping window: validated, rounded to the coordinate type, and
 * stored with the options that affect the answer. */
#ifndef SC_GEOMETRY_WINDOW_H
#define SC_GEOMETRY_WINDOW_H

#include "box.h"
#include "core/compiler.h"

#include <float.h>
#include <simdclip/simdclip.h>

/* A convex polygon: counter-clockwise, with no repeated or collinear vertex. The arrays have the
 * coordinate type and go round twice, so indices up to 2 * count + 1 need no wrapping. */
typedef struct sc_convex {
    const void *x, *y;
    const void *points; /* the same vertices, with x and y interleaved */
    /* Each edge's direction as a pseudo-angle, which rises from 0 to 4 as the direction turns
     * counter-clockwise from -y. */
    const void *heading;
    size_t count;
    /* Every `stride`th vertex makes a coarse outline of at most SC_OUTLINE_EDGES edges, which is
     * searched first. Each other vertex is within `bulge`, on both axes, of a point on that
     * outline. */
    size_t stride;
    const void *outline; /* x and y of each of its vertices, relative to vertex 0 */
    double bulge;
} sc_convex;

enum { SC_OUTLINE_EDGES = 64, SC_SMALL_TABLE = 16 };

typedef struct sc_window {
    simdclip_shape shape;
    simdclip_type type;
    size_t dimensions; /* the coordinates that place a point: 2, 3 or 4 */
    sc_box box;        /* the rectangle, or a polygon's bounds */
    double zmin, zmax; /* the z range of a SIMDCLIP_BOX */
    sc_convex convex;  /* count is 0 unless this is a convex polygon */
    const simdclip_polygon *polygon;
    const simdclip_grid *grid;
    const simdclip_zones *zones;
    simdclip_keep keep;
    simdclip_edges edges;
    bool open; /* whether the rule for edges counts any of the boundary as outside */
    bool infinite, join_rings, whole_by_index;
} sc_window;

/* Whether each piece has a number for the output's `cell`. */
static inline bool sc_shape_has_cells(simdclip_shape shape) {
    return shape == SIMDCLIP_GRID || shape == SIMDCLIP_ZONES;
}

/* Whether the part of a segment that is in the window is always connected. */
static inline bool sc_window_is_convex(const sc_window *window) {
    return window->shape == SIMDCLIP_POLYGON ? window->convex.count > 0
                                             : !sc_shape_has_cells(window->shape);
}

static inline bool sc_window_keeps(const sc_window *window, bool inside) {
    return window->keep != (inside ? SIMDCLIP_KEEP_OUTSIDE : SIMDCLIP_KEEP_INSIDE);
}

static inline size_t sc_shape_dimensions(simdclip_shape shape) {
    const bool frustum = shape == SIMDCLIP_FRUSTUM_GL || shape == SIMDCLIP_FRUSTUM_ZERO_TO_ONE;
    return frustum ? 4 : shape == SIMDCLIP_PYRAMID || shape == SIMDCLIP_BOX ? 3 : 2;
}

/* The nearest f32 or f64, with zero as +0. */
static inline double sc_round_to(simdclip_type type, double value) {
    return (type == SIMDCLIP_F32 ? (float)value : value) + 0.0;
}

/* Into an array of f32 or f64. */
static inline void sc_store_as(simdclip_type type, void *array, size_t index, double value) {
    if (type == SIMDCLIP_F32) {
        ((float *)array)[index] = (float)value;
    } else {
        ((double *)array)[index] = value;
    }
}

/* Whether the box has no NaN and min <= max. If so, rounds it to f32 or f64. */
static inline bool sc_round_rect(const simdclip_window *given, simdclip_type type, sc_box *box) {
    const double most = type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
    const double bounds[] = {given->xmin, given->ymin, given->xmax, given->ymax};
    for (size_t i = 0; i < 4; i++) {
        const double below = bounds[i] < most ? bounds[i] : most;
        (i < 2 ? box->low : box->high)[i % 2] = sc_round_to(type, below > -most ? below : -most);
    }
    return given->xmin <= given->xmax && given->ymin <= given->ymax;
}

#endif
