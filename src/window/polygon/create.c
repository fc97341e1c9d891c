/* Creates and destroys a prepared polygon window. It checks the caller's rings, rounds their
 * vertices to the coordinate type, and collects their edges. It then runs the steps that build the
 * polygon's indexes, which polygon.h describes. Zones, which are a window of many polygons, make
 * each of theirs through sc_polygon_make. */
#include "core/float_mode.h"
#include "core/report.h"
#include "polygon.h"
#include "window/check.h"

#include <math.h>
#include <stdlib.h>

simdclip_status sc_check_rings(const simdclip_rings *rings, simdclip_result *result) {
    if (rings->vertex_count > INT32_MAX || sc_part_count(rings) > INT32_MAX) {
        return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                       "a polygon may have at most %d vertices and parts", INT32_MAX);
    }
    if (rings->vertex_count && !rings->coordinates) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the polygon's coordinates are NULL");
    }
    if (sc_check_offsets(rings->ring_offsets, rings->ring_count, rings->vertex_count,
                         "ring_offsets", "vertices", result) ||
        (rings->part_offsets &&
         sc_check_offsets(rings->part_offsets, rings->part_count, rings->ring_count, "part_offsets",
                          "rings", result))) {
        return SIMDCLIP_BAD_WINDOW;
    }
    return SIMDCLIP_OK;
}

/* A ring may or may not repeat its first vertex, which counts once. */
static size_t points_of_ring(const simdclip_rings *rings, size_t ring) {
    const size_t count = (size_t)(rings->ring_offsets[ring + 1] - rings->ring_offsets[ring]);
    const double *given = count ? rings->coordinates + 2 * rings->ring_offsets[ring] : NULL;
    return count -
           (count > 1 && given[0] == given[2 * count - 2] && given[1] == given[2 * count - 1]);
}

/* A collapsed ring, of under three points, is checked like any other but adds no edges. */
static simdclip_status add_ring(simdclip_polygon *polygon, const simdclip_rings *rings, size_t ring,
                                size_t part, simdclip_result *result) {
    const size_t count = points_of_ring(rings, ring);
    const double *given = count ? rings->coordinates + 2 * rings->ring_offsets[ring] : NULL;
    for (size_t i = 0; i < count; i++) {
        sc_polygon_edge *edge = &polygon->edges[polygon->edge_count++];
        edge->part = (int32_t)part;
        edge->number = (uint32_t)polygon->edge_count - 1;
        for (size_t axis = 0; axis < 2; axis++) {
            edge->u[axis] = sc_round_to(polygon->type, given[2 * i + axis]);
            edge->v[axis] =
                sc_round_to(polygon->type, given[(i + 1 < count ? 2 * i + 2 : 0) + axis]);
        }
        if (!isfinite(edge->u[0]) || !isfinite(edge->u[1])) {
            return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                           "vertex %zu of ring %zu (%.15g %.15g) is not finite in %s", i, ring,
                           given[2 * i], given[2 * i + 1], sc_type_name(polygon->type));
        }
        if (count >= 3) {
            sc_box_include(&polygon->box, edge->u);
        }
    }
    polygon->edge_count -= count < 3 ? count : 0;
    return SIMDCLIP_OK;
}

/* A polygon with no edges gets a raster of one cell, the whole plane, which no part contains. Its
 * box is a point, so that no reader meets an infinite bound. */
static bool cover_nothing(simdclip_polygon *polygon) {
    polygon->box = (sc_box){{0, 0}, {0, 0}};
    strcpy(polygon->why_not_convex, "it is empty");
    sc_raster *raster = &polygon->raster;
    raster->size[0] = raster->size[1] = 1;
    raster->part = malloc(sizeof *raster->part);
    raster->blocked = calloc(4, sizeof *raster->blocked);
    if (raster->part) {
        *raster->part = SC_NO_PART;
    }
    return raster->part && raster->blocked;
}

SC_NO_INLINE simdclip_status build(simdclip_polygon *polygon, const simdclip_rings *rings,
                                   size_t first, size_t past, sc_polygon_style style,
                                   simdclip_result *result) {
    size_t ring_count = 0;
    for (size_t part = first; part < past; part++) {
        for (size_t ring = sc_first_ring(rings, part); ring < sc_first_ring(rings, part + 1);
             ring++) {
            if (add_ring(polygon, rings, ring, part - first, result) != SIMDCLIP_OK) {
                return SIMDCLIP_BAD_WINDOW;
            }
            ring_count += points_of_ring(rings, ring) >= 3;
        }
    }
    if (ring_count == 0) {
        return cover_nothing(polygon) ? SIMDCLIP_OK : SIMDCLIP_OUT_OF_MEMORY;
    }
    return sc_polygon_find_convex(polygon, ring_count) &&
                   (polygon->edge_count > style.few_edges || sc_polygon_list_few_edges(polygon)) &&
                   (!style.has_clearance || sc_polygon_reserve_clearance(polygon)) &&
                   sc_polygon_build_tree(polygon) && sc_polygon_build_raster(polygon, style.cells)
               ? SIMDCLIP_OK
               : SIMDCLIP_OUT_OF_MEMORY;
}

simdclip_status sc_polygon_make(simdclip_type type, const simdclip_rings *rings, size_t first,
                                size_t past, sc_polygon_style style, simdclip_polygon **polygon,
                                simdclip_result *result) {
    const size_t vertices = rings->ring_count && first < past
                                ? (size_t)(rings->ring_offsets[sc_first_ring(rings, past)] -
                                           rings->ring_offsets[sc_first_ring(rings, first)])
                                : 0;
    simdclip_polygon *made = calloc(1, sizeof *made);
    simdclip_status status = SIMDCLIP_OUT_OF_MEMORY;
    if (made) {
        made->type = type;
        made->box = SC_EMPTY_BOX;
        made->edges = calloc(vertices + 1, sizeof *made->edges);
        status = made->edges ? build(made, rings, first, past, style, result) : status;
    }
    if (status == SIMDCLIP_OK) {
        *polygon = made;
        return status;
    }
    simdclip_polygon_destroy(made);
    return status == SIMDCLIP_OUT_OF_MEMORY
               ? sc_fail(result, status, "out of memory for a polygon of %zu vertices", vertices)
               : status;
}

simdclip_status simdclip_polygon_create(simdclip_type type, const simdclip_rings *rings,
                                        simdclip_polygon **polygon, simdclip_result *result) {
    sc_result_clear(result);
    if (polygon) {
        *polygon = NULL;
    }
    if (!rings || !polygon) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the rings or the polygon pointer is NULL");
    }
    simdclip_status status = sc_check_prepared_type(type, result);
    status = status ? status : sc_check_rings(rings, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    const size_t parts = sc_part_count(rings);
    /* One or two points and nothing else are more likely a mistake than a mask that collapsed. */
    const size_t ring = sc_first_ring(rings, 0);
    const size_t points = sc_first_ring(rings, parts) == ring + 1 ? points_of_ring(rings, ring) : 0;
    if (points == 1 || points == 2) {
        return sc_fail(result, SIMDCLIP_BAD_WINDOW, "ring %zu has %zu points, and needs at least 3",
                       ring, points);
    }
    const sc_float_mode mode = sc_float_mode_enter();
    status = sc_polygon_make(
        type, rings, 0, parts,
        (sc_polygon_style){SIZE_MAX, .few_edges = SC_FEW_EDGES, .has_clearance = true}, polygon,
        result);
    sc_float_mode_leave(mode);
    return status;
}

bool simdclip_polygon_is_convex(const simdclip_polygon *polygon) {
    return polygon && polygon->convex.count > 0;
}

void simdclip_polygon_destroy(simdclip_polygon *polygon) {
    if (polygon) {
        free(polygon->edges);
        sc_box_tree_free(&polygon->tree);
        free(polygon->tilted);
        free(polygon->few.terms);
        free(polygon->clearance);
        free(polygon->raster.part);
        free(polygon->raster.blocked);
        free(polygon->convex_storage);
        free(polygon->convex_parts);
        if (polygon->outline.made && polygon->outline.destroy) {
            polygon->outline.destroy(polygon->outline.made);
        }
        free(polygon);
    }
}
