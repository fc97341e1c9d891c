/* Orders points along a Hilbert curve, so that neighbours in the order are near in the plane. */
#ifndef SC_INDEX_HILBERT_H
#define SC_INDEX_HILBERT_H

#include "core/memory.h"

/* Reorders `items`, each of which is the index of an x, y pair in `points`. Those must be finite.
 * False if memory ran out. */
bool sc_order_along_curve(sc_pool *pool, const double *points, uint32_t *items, size_t count);

#endif
