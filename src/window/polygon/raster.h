/* The cells of a polygon's raster.
 *
 * The raster is sound without any error bound: a coordinate's cell never falls as the coordinate
 * rises, so the points of a cell that no edge's box maps to form a box that no edge meets. */
#ifndef SC_RASTER_H
#define SC_RASTER_H

#include "polygon.h"

#include <math.h>

static inline size_t cell_of(const sc_raster *raster, size_t axis, double value) {
    const double place = value * raster->scale[axis] - raster->offset[axis];
    const double last = (double)(int)(raster->size[axis] - 1);
    return (size_t)(int)(place > 0 ? place < last ? place : last : 0);
}

/* A coordinate that maps to the cell, or NaN if the raster is finer than the floats there. */
static inline double centre_of(const sc_raster *raster, size_t axis, size_t cell) {
    const double centre = ((double)cell + 0.5 + raster->offset[axis]) / raster->scale[axis];
    return isfinite(centre) && cell_of(raster, axis, centre) == cell ? centre : NAN;
}

static inline uint32_t *corner(const sc_raster *raster, size_t column, size_t row) {
    return &raster->blocked[row * (raster->size[0] + 1) + column];
}

typedef struct cell_range {
    size_t left, bottom, right, top; /* the last two are one past the range */
} cell_range;

static inline cell_range cells_of(const sc_raster *raster, const sc_box *box) {
    return (cell_range){cell_of(raster, 0, box->low[0]), cell_of(raster, 1, box->low[1]),
                        cell_of(raster, 0, box->high[0]) + 1, cell_of(raster, 1, box->high[1]) + 1};
}

static inline bool is_clear(const sc_raster *raster, cell_range r) {
    return *corner(raster, r.right, r.top) - *corner(raster, r.left, r.top) ==
           *corner(raster, r.right, r.bottom) - *corner(raster, r.left, r.bottom);
}

#endif
