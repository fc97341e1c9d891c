/* Checks whether the loops (candidate rings) of a clipped area touch or cross, anywhere but where
 * one edge follows another. If they do not, they are valid rings already, and the costly sweep is
 * not needed. */
#ifndef SC_OVERLAY_CONTACTS_H
#define SC_OVERLAY_CONTACTS_H

#include "work.h"

/* Sets the state of each clipped part, unites the groups of loops that meet, and sets
 * parts_may_touch. If it needs more steps than the budget, it assumes that everything touches.
 *
 * It relies on the input being valid, and skips what clipping cannot have changed: a ring does not
 * meet itself, and uncut holes and whole parts may touch each other as they did before. */
void sc_find_contacts(sc_area_work *work, int64_t budget);

#endif
