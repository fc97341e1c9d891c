/* Looks for places where the chains of a piece meet, other than end to end. */
#ifndef SC_OVERLAY_CONTACTS_H
#define SC_OVERLAY_CONTACTS_H

#include "work.h"

/* Sets the shares' states, the loops' kin, and whether the piece is entangled. If the budget runs
 * out, it assumes that everything touches. A valid ring never meets itself, and uncut holes and
 * whole parts may touch each other as they did, so none of that is looked at. */
void sc_find_contacts(sc_area_work *work, int64_t budget);

#endif
