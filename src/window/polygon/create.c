/* Creates and destroys a prepared polygon window. It checks the caller's rings, rounds their
 * vertices to the coordinate type, and collects their edges. It then runs the steps that build the
 * polygon's indexes, which polygon.h describes. Zones, which are a window of many polygons, make
 * each of theirs through sc_polygon_make. */
#include "clearance.h"
#include "core/float_mode.h"
#include "core/report.h"
#include "rings.h"
#include "window/check.h"

#include <stdlib.h>
#include <string.h>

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

simdclip_status sc_fail_for_vertex(simdclip_type type, const simdclip_rings *rings, size_t ring,
                                   size_t vertex, simdclip_result *result) {
    const double *given = rings->coordinates + 2 * ((size_t)rings->ring_offsets[ring] + vertex);
    return sc_fail(result, SIMDCLIP_BAD_WINDOW,
                   "vertex %zu of ring %zu (%.15g %.15g) is not finite in %s", vertex, ring,
                   given[0], given[1], sc_type_name(type));
}

/* Fills in the edges and the box. */
static simdclip_status read_edges(simdclip_polygon *polygon, const simdclip_rings *rings,
                                  size_t first, size_t past, simdclip_result *result) {
    const simdclip_type type = polygon->type;
    sc_polygon_edge *edges = polygon->edges;
    sc_box box = SC_EMPTY_BOX;
    size_t next = 0;
    for (size_t part = first; part < past; part++) {
        for (size_t ring = sc_first_ring(rings, part); ring < sc_first_ring(rings, part + 1);
             ring++) {
            const size_t count = sc_ring_points(rings, ring);
            for (size_t i = 0; i < count; i++) {
                double point[2];
                if (!sc_read_vertex(type, rings, ring, i, point)) {
                    return sc_fail_for_vertex(type, rings, ring, i, result);
                }
                if (count >= SC_FEWEST_RING_POINTS) {
                    sc_polygon_edge *before = &edges[i ? next - 1 : next + count - 1];
                    edges[next].u[0] = before->v[0] = point[0];
                    edges[next].u[1] = before->v[1] = point[1];
                    edges[next].part = (int32_t)(part - first);
                    edges[next].number = (uint32_t)next;
                    next++;
                    sc_box_include(&box, point);
                }
            }
        }
    }
    /* An empty polygon's box is a point, so that no reader meets an infinite bound. */
    polygon->box = next ? box : (sc_box){{0, 0}, {0, 0}};
    return SIMDCLIP_OK;
}

/* Allocates a polygon with room for its edges. If they are few, its tables follow in the same
 * allocation, and *clearance is set to the room for that table if the style has one. */
static simdclip_polygon *allocate_polygon(simdclip_type type, size_t edge_count, size_t ring_count,
                                          sc_polygon_style style, sc_clearance **clearance) {
    const bool has_few = edge_count <= SC_FEW_EDGES;
    const bool lists_few = has_few && edge_count <= style.few_edges;
    const bool holds_convex = edge_count <= SC_SMALL_EDGES && ring_count == 1;
    const size_t leaves = (edge_count + SC_FAN_OUT - 1) / SC_FAN_OUT;
    const size_t edges_at = sizeof(simdclip_polygon);
    const size_t nodes_at = edges_at + (has_few ? edge_count * sizeof(sc_polygon_edge) : 0);
    const size_t few_at = nodes_at + (has_few ? (leaves + (leaves > 1)) * sizeof(sc_node) : 0);
    const size_t convex_at = few_at + (lists_few ? sc_few_edges_bytes(edge_count) : 0);
    const size_t clearance_at = convex_at + (holds_convex ? sc_convex_bytes(type, edge_count) : 0);
    const bool has_clearance = lists_few && style.has_clearance;
    void *memory = malloc(clearance_at + (has_clearance ? sizeof(sc_clearance) : 0));
    if (!memory) {
        return NULL;
    }
    char *bytes = memory;
    simdclip_polygon *polygon = memory;
    /* Copying is faster than the string instruction that clearing this many bytes compiles to. */
    static const simdclip_polygon zeroed;
    *polygon = zeroed;
    polygon->type = type;
    polygon->edge_count = edge_count;
    polygon->edges = has_few ? (void *)(bytes + edges_at)
                             : sc_allocate(NULL, edge_count, sizeof(sc_polygon_edge));
    polygon->tree.nodes = has_few ? (void *)(bytes + nodes_at) : NULL;
    polygon->few.terms = lists_few ? bytes + few_at : NULL;
    polygon->convex_storage = holds_convex ? bytes + convex_at : NULL;
    *clearance = has_clearance ? (void *)(bytes + clearance_at) : NULL;
    return polygon;
}

/* False if memory ran out. */
static bool build_indexes(simdclip_polygon *polygon, size_t ring_count, size_t part_count,
                          sc_polygon_style style, sc_clearance *clearance) {
    if (polygon->edge_count == 0) {
        strcpy(polygon->why_not_convex, "it is empty");
        return true;
    }
    if (!sc_polygon_find_convex(polygon, ring_count)) {
        return false;
    }
    if (polygon->few.terms) {
        sc_polygon_list_few_edges(polygon);
    }
    if (clearance) {
        sc_polygon_begin_clearance(polygon, clearance);
    }
    const bool is_small = part_count == 1 && polygon->edge_count <= SC_SMALL_EDGES;
    const bool needs_raster = !is_small || (style.cells > 0 && !polygon->clearance);
    return sc_polygon_build_tree(polygon) &&
           (!needs_raster || sc_polygon_build_raster(polygon, style.cells));
}

__attribute__((noinline)) simdclip_status
sc_polygon_make(simdclip_type type, const simdclip_rings *rings, size_t first, size_t past,
                sc_polygon_style style, simdclip_polygon **polygon, simdclip_result *result) {
    size_t edge_count = 0, ring_count = 0;
    for (size_t ring = sc_first_ring(rings, first); ring < sc_first_ring(rings, past); ring++) {
        const size_t points = sc_ring_points(rings, ring);
        edge_count += points >= SC_FEWEST_RING_POINTS ? points : 0;
        ring_count += points >= SC_FEWEST_RING_POINTS;
    }
    sc_clearance *clearance = NULL;
    simdclip_polygon *made = allocate_polygon(type, edge_count, ring_count, style, &clearance);
    simdclip_status status =
        made && made->edges ? read_edges(made, rings, first, past, result) : SIMDCLIP_OUT_OF_MEMORY;
    if (status == SIMDCLIP_OK && !build_indexes(made, ring_count, past - first, style, clearance)) {
        status = SIMDCLIP_OUT_OF_MEMORY;
    }
    if (status == SIMDCLIP_OK) {
        *polygon = made;
        return status;
    }
    simdclip_polygon_destroy(made);
    return status == SIMDCLIP_OUT_OF_MEMORY
               ? sc_fail(result, status, "out of memory for a polygon of %zu vertices", edge_count)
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
    const size_t points = sc_first_ring(rings, parts) == ring + 1 ? sc_ring_points(rings, ring) : 0;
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
    if (!polygon) {
        return;
    }
    if (polygon->edge_count > SC_FEW_EDGES) {
        free(polygon->edges);
        sc_box_tree_free(&polygon->tree);
        free(polygon->tilted);
    }
    if (polygon->edge_count > SC_SMALL_EDGES) {
        free(polygon->convex_storage);
    }
    if (polygon->raster.part || polygon->raster.blocked) {
        free(polygon->raster.part);
        free(polygon->raster.blocked);
    }
    free(polygon->convex_parts);
    if (polygon->outline.made && polygon->outline.destroy) {
        polygon->outline.destroy(polygon->outline.made);
    }
    free(polygon);
}
