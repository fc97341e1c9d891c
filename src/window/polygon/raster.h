/* Addresses the cells of a polygon's raster. The raster is a coarse grid over the polygon's box. A
 * cell is "blocked" if the box of an edge meets it. Any other cell is "clear", and lies wholly
 * inside or wholly outside each part of the polygon. A summed-area table tells in constant time
 * whether a range of cells is clear.
 *
 * No error bound is needed. The cell of a coordinate never falls as the coordinate rises, even with
 * rounding. So the points of a cell that no edge's box maps to form a box that no edge meets. */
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

/* The summed-area table's entry: how many blocked cells lie left of the column and below the
 * row. */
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
