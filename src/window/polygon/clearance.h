/* How far each place in a small polygon's box is from the nearest edge, and on which side. A
 * segment that is shorter than that, seen from its middle, needs no test against the edges. */
#ifndef SC_CLEARANCE_H
#define SC_CLEARANCE_H

#include "polygon.h"

enum { SC_CLEARANCE_CELLS = 64, SC_CLEARANCE_STEPS = 4 };

/* A coordinate times `scale`, plus `offset`, is its place in cells, halved. So the sum for two ends
 * is the place of their middle, and the difference is how far they are from it. */
typedef struct sc_clearance {
    double scale[2], offset[2]; /* rounded to the coordinate type */
    atomic_size_t rows_tested;
    atomic_bool is_filled;
    /* By rows. No edge comes within so many steps, on both axes, of any point in the cell. Negative
     * outside the polygon. A cell on the rim also stands for the places beyond it. */
    int8_t steps[SC_CLEARANCE_CELLS * SC_CLEARANCE_CELLS];
} sc_clearance;

/* For a call that is about to test so many rows against the edges. NULL if the polygon can have no
 * table, and until the tests have cost more than filling it does. It allocates nothing. */
const sc_clearance *sc_clearance_of(const simdclip_polygon *polygon, size_t rows);

#endif
