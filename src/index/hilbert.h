/* Orders points along a Hilbert curve, so that neighbours in the order are near in the plane. */
#ifndef SC_INDEX_HILBERT_H
#define SC_INDEX_HILBERT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reorders `items`, each of which is the index of an x, y pair in `points`. Those must be finite.
 * False if memory ran out. */
bool sc_order_along_curve(const double *points, uint32_t *items, size_t count);

#endif
