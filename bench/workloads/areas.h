/* The inputs that are filled polygons. Each is loaded or drawn once, on first use. */
#ifndef BENCH_AREAS_H
#define BENCH_AREAS_H

#include "geodata.h"

/* Each polygon is a feature: rings [shells[i], shells[i + 1]). */
typedef struct area_set {
    line_set rings;
    int64_t *shells;
    size_t count;
} area_set;

/* Natural Earth at 1:10m. `shrink` keeps one in so many of the smaller rings. */
const area_set *earth_land(size_t shrink);
const area_set *earth_ocean(size_t shrink);

/* Two million polygons of 4 to 12 vertices, some tens of metres across, all over Europe. */
const area_set *footprints(size_t shrink);

/* Room for so many rings and vertices. */
area_set empty_area_set(size_t rings, size_t vertices);

/* Appends a polygon of another set. */
void add_polygon(area_set *to, const area_set *from, size_t polygon);

#endif
