/* The sets of zones. Each is loaded or drawn once, on first use. */
#ifndef BENCH_DISTRICTS_H
#define BENCH_DISTRICTS_H

#include "harness/support.h"

/* The arguments of simdclip_zones_create. */
typedef struct zone_set {
    simdclip_rings rings;
    const int64_t *offsets;
    size_t count;
    const char *missing; /* why there are no zones, or NULL */
} zone_set;

/* Europe's countries in the Digital Chart of the World. Most of the large rings are invalid. */
const zone_set *countries(void);

/* The globe, tiled by 100, 1,000 or 10,000 zones with ragged borders of 64 edges. */
const zone_set *hundred_cells(void);
const zone_set *thousand_cells(void);
const zone_set *ten_thousand_cells(void);

#endif
