/* GEOS erasing areas with a mask of many parts. It needs the parts united first, and that is timed.
 * The geometries are built outside the timing. */
#include "geos_shared.h"
#include "peers.h"

#include <stdlib.h>

static GEOSGeometry *collect(const area_set *set) {
    GEOSGeometry **parts = allocate(set->count * sizeof(GEOSGeometry *));
    for (size_t i = 0; i < set->count; i++) {
        parts[i] = geos_polygon(&set->rings, (size_t)set->shells[i], (size_t)set->shells[i + 1]);
    }
    GEOSGeometry *all =
        GEOSGeom_createCollection_r(geos(), GEOS_GEOMETRYCOLLECTION, parts, (unsigned)set->count);
    free(parts);
    return all;
}

size_t geos_erase_areas(bench_state *state, const area_set *areas, const area_set *mask) {
    GEOSGeometry *shapes = collect(areas), *parts = collect(mask);
    size_t kept = 0;
    geos_error[0] = '\0';
    while (bench_next(state)) {
        GEOSGeometry *united = GEOSUnaryUnion_r(geos(), parts);
        const GEOSPreparedGeometry *prepared = united ? GEOSPrepare_r(geos(), united) : NULL;
        kept = 0;
        for (size_t i = 0; prepared && i < areas->count; i++) {
            /* An area that the mask covers or misses needs no overlay. */
            const GEOSGeometry *shape = GEOSGetGeometryN_r(geos(), shapes, (int)i);
            if (!GEOSPreparedIntersects_r(geos(), prepared, shape)) {
                kept++;
            } else if (!GEOSPreparedContainsProperly_r(geos(), prepared, shape)) {
                GEOSGeometry *rest = GEOSDifference_r(geos(), shape, united);
                kept += rest != NULL && !GEOSisEmpty_r(geos(), rest);
                GEOSGeom_destroy_r(geos(), rest);
            }
        }
        GEOSPreparedGeom_destroy_r(geos(), prepared);
        GEOSGeom_destroy_r(geos(), united);
        if (geos_error[0]) {
            bench_skip(state, geos_error);
        }
    }
    GEOSGeom_destroy_r(geos(), shapes);
    GEOSGeom_destroy_r(geos(), parts);
    return kept;
}
