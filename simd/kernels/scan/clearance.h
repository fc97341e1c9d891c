/* Decides which segments (rows) of a batch lie wholly inside or outside a small polygon, from its
 * table of distances to the edges, so that they need no test against each edge. */
#ifndef SC_KERNELS_CLEARANCE_H
#define SC_KERNELS_CLEARANCE_H

#include "dispatch/kernels.h"

/* `near` is a bit set of the undecided rows. Each function removes the rows that it decides, and
 * adds those that are inside to `inside`, which starts empty. It does nothing where that would cost
 * more than it saves. */
void SC_KERNEL(take_clear_rows_of_split)(const sc_split *split, uint64_t *near, uint64_t *inside);
void SC_KERNEL(take_clear_rows_of_block)(const simdclip_polygon *polygon, const sc_block *block,
                                         uint64_t *near, uint64_t *inside);

#endif
