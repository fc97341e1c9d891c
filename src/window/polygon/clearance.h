/* A distance field for a small polygon window. For each of 64 by 64 cells over its box, it holds
 * the clearance: how far the cell is from the nearest edge, and on which side. A segment whose ends
 * are nearer to its midpoint than the clearance there is wholly inside or outside, and needs no
 * test against the edges. */
#ifndef SC_CLEARANCE_H
#define SC_CLEARANCE_H

#include "polygon.h"

enum { SC_CLEARANCE_CELLS = 64, SC_CLEARANCE_STEPS = 4 };

/* A coordinate times `scale`, plus `offset`, is half its position in cells. So the sum of those for
 * a segment's two ends is the position of its midpoint, and their difference is how far the ends
 * are from it. */
typedef struct sc_clearance {
    double scale[2], offset[2]; /* rounded to the coordinate type */
    atomic_size_t rows_tested;  /* segments that were tested without the table */
    atomic_bool is_filled;
    /* The clearances, row by row, in steps of 1 / SC_CLEARANCE_STEPS of a cell. No edge comes
     * within that distance, on both axes, of any point in the cell. They are negative outside the
     * polygon. An outermost cell also stands for the points beyond it. */
    int8_t steps[SC_CLEARANCE_CELLS * SC_CLEARANCE_CELLS];
} sc_clearance;

/* For a call that is about to test `rows` segments against the edges. NULL if the polygon can have
 * no table, and until such tests have cost more than filling it does. It allocates nothing. */
const sc_clearance *sc_clearance_of(const simdclip_polygon *polygon, size_t rows);

#endif
