/* Remembers which zone contains each region that small inputs have fallen in, so that most of them
 * need no search of the zones' tree and no look at any zone.
 *
 * It is a tree of square cells, with 8 by 8 to a node, and it grows as it is used. A cell that a
 * boundary runs through is "mixed". Once enough boxes have fallen in it, it is divided and its
 * children are classified. So preparing zones pays nothing, and the cells are
 * fine only where the input is. The nodes are reserved beforehand, and threads share them through
 * atomic operations. What the cache holds changes only the speed of a call. */
#ifndef SC_WINDOW_ZONES_CACHE_H
#define SC_WINDOW_ZONES_CACHE_H

#include "zones.h"

/* Any other answer is the number of a zone. */
#define SC_NO_ZONE UINT32_MAX
#define SC_UNKNOWN_ZONE (UINT32_MAX - 1)

/* Gives indexed zones their cache, if one would pay. False if memory ran out. */
bool sc_zones_reserve_cache(simdclip_zones *zones);

/* For each box, which may be infinite, finds the zone whose interior contains it and is the only
 * one that it meets, or SC_NO_ZONE if it meets none, or else SC_UNKNOWN_ZONE. The locator is
 * working memory. */
void sc_find_sole_zones(const simdclip_zones *zones, sc_locator *locator, const sc_box *boxes,
                        size_t count, uint32_t *sole);

#endif
