/* A prepared grid, and the exact walk of a segment through its cells. */
#ifndef SC_GRID_H
#define SC_GRID_H

#include "exact/cut.h"

/* Cell i spans low[i] to high[i]. Without a buffer, high is low + 1. */
typedef struct sc_grid_axis {
    ptrdiff_t cells;
    double *low, *high;
    const void *lines; /* without a buffer: the cells + 1 lines in the coordinate type */
    double scale;      /* cells to the unit, for a first guess */
    bool uniform;
    void *storage;
} sc_grid_axis;

struct simdclip_grid {
    simdclip_type type;
    bool buffered;
    sc_box box;
    sc_grid_axis axis[2];
};

/* How many of `bounds`, which is the axis's low or high, are below the value, or at it too. */
ptrdiff_t sc_grid_count_below(const sc_grid_axis *axis, const double *bounds, double value,
                              bool or_at);

/* The cells from first to last, by axis; empty if first > last on either. */
typedef struct sc_cell_range {
    ptrdiff_t first[2], last[2];
} sc_cell_range;

/* The closed cells that meet a box. */
sc_cell_range sc_grid_cells_meeting(const simdclip_grid *grid, const sc_box *box);

static inline uint64_t sc_grid_cell(const simdclip_grid *grid, ptrdiff_t column, ptrdiff_t row) {
    return (uint64_t)row * (uint64_t)grid->axis[0].cells + (uint64_t)column;
}

/* Visits the segment's stretch in each cell; without a buffer, in order. */
void sc_grid_split(const simdclip_grid *grid, const sc_segment *segment, const sc_visitor *visitor);

/* Without a buffer, for a segment that starts in the interior of a cell: if it crosses one line and
 * ends in the interior of the next cell, visits both stretches and moves `cell` there. */
bool sc_grid_step(const simdclip_grid *grid, ptrdiff_t *cell, const sc_segment *segment,
                  const sc_visitor *visitor);

/* Visits its stretch in one closed cell, if it has one. */
void sc_grid_split_cell(const simdclip_grid *grid, uint64_t cell, const sc_segment *segment,
                        const sc_visitor *visitor);

#endif
