/* Orders points along a Hilbert curve, so that neighbours in the order are near in the plane. */
#ifndef SC_INDEX_HILBERT_H
#define SC_INDEX_HILBERT_H

#include "core/memory.h"

/* Reorders `items`. Item i stands for the point (points[2 i], points[2 i + 1]), which must be
 * finite. The pool lends scratch memory. False, with the items as they were, if that ran out. */
bool sc_order_along_curve(sc_pool *pool, const double *points, uint32_t *items, size_t count);

#endif
