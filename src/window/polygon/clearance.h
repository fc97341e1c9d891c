/* How far each place in a small polygon's box is from the nearest edge, and on which side. A
 * segment that is shorter than that, seen from its middle, needs no test against the edges. */
#ifndef SC_CLEARANCE_H
#define SC_CLEARANCE_H

#include "core/real.h"
#include "polygon.h"

enum { SC_CLEARANCE_CELLS = 64, SC_CLEARANCE_STEPS = 4 };

/* A coordinate times `scale`, plus `offset`, is its place in cells, halved. So the sum for two ends
 * is the place of their middle, and the difference is how far they are from it. */
typedef struct sc_clearance {
    real scale[2], offset[2];
    /* By rows. No edge comes within so many steps, on both axes, of any point in the cell. Negative
     * outside the polygon. A cell on the rim also stands for the places beyond it. */
    int8_t steps[SC_CLEARANCE_CELLS * SC_CLEARANCE_CELLS];
} sc_clearance;

/* For a polygon with few edges, that is about to test so many rows. NULL until the tests have cost
 * more than the table does, and if there is no memory for it. */
const sc_clearance *SC_TYPED(sc_clearance_of)(const simdclip_polygon *polygon, size_t rows);

#endif
