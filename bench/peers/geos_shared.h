/* What the rows of GEOS on lines and on areas share. */
#ifndef BENCH_GEOS_SHARED_H
#define BENCH_GEOS_SHARED_H

#include "workloads/geodata.h"

#include <geos_c.h>

GEOSContextHandle_t geos(void);

/* The last failure, or empty. */
extern char geos_error[200];

/* From rings [shell, past). */
GEOSGeometry *geos_polygon(const line_set *rings, size_t shell, size_t past);

#endif
