/* Asks GEOS, where it is installed, for a second opinion on the tests' own check of validity. */
#include "areas.h"

#ifdef HAVE_GEOS

#include <geos_c.h>

/* Scaled back by a power of two, since GEOS overflows and underflows. */
static GEOSGeometry *ring_of(GEOSContextHandle_t geos, const answer *area, size_t ring,
                             double scale) {
    const unsigned length = (unsigned)area->pieces[ring].length;
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(geos, length, 2);
    for (unsigned i = 0; i < length; i++) {
        const double *vertex = vertex_of(area, ring, i);
        GEOSCoordSeq_setXY_r(geos, sequence, i, vertex[0] / scale, vertex[1] / scale);
    }
    GEOSGeometry *made = GEOSGeom_createLinearRing_r(geos, sequence);
    assert_non_null(made);
    return made;
}

static bool is_valid_for_geos(const answer *area, placement place) {
    static GEOSContextHandle_t geos;
    geos = geos ? geos : GEOS_init_r();
    GEOSGeometry **rings = test_calloc(2 * area->count + 1, sizeof(GEOSGeometry *));
    GEOSGeometry **parts = rings + area->count;
    unsigned part_count = 0;
    for (size_t shell = 0, past = 0; shell < area->count; shell = past) {
        for (; past < area->count && area->pieces[past].source == area->pieces[shell].source;
             past++) {
            rings[past] = ring_of(geos, area, past, place.scale);
        }
        parts[part_count++] = GEOSGeom_createPolygon_r(geos, rings[shell], rings + shell + 1,
                                                       (unsigned)(past - shell - 1));
    }
    GEOSGeometry *whole = GEOSGeom_createCollection_r(geos, GEOS_MULTIPOLYGON, parts, part_count);
    const bool valid = GEOSisValid_r(geos, whole) == 1;
    GEOSGeom_destroy_r(geos, whole);
    test_free(rings);
    return valid;
}

#endif

bool is_valid(const answer *area, placement place) {
    bool has_near_tie;
    const char *fault = ogc_fault(area, &has_near_tie);
#ifdef HAVE_GEOS
    /* GEOS is not exact, and can misjudge a vertex that misses an edge by a relative 2^-100. */
    if (!has_near_tie && is_valid_for_geos(area, place) != !fault) {
        print_area("area", area);
        fail_msg("GEOS disagrees with the tests, which find: %s", fault ? fault : "no fault");
    }
#else
    (void)place;
#endif
    return !fault;
}
