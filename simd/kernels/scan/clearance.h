/* Decides the rows that a small polygon's table shows to be clear of its edges. */
#ifndef SC_KERNELS_CLEARANCE_H
#define SC_KERNELS_CLEARANCE_H

#include "dispatch/kernels.h"

/* Each takes those rows out of the near ones, and adds the ones that are inside to the other set,
 * which starts empty. It does nothing where that would cost more than it saves. */
void SC_KERNEL(take_clear_rows_of_split)(const sc_split *split, uint64_t *near, uint64_t *inside);
void SC_KERNEL(take_clear_rows_of_block)(const simdclip_polygon *polygon, const sc_block *block,
                                         uint64_t *near, uint64_t *inside);

#endif
