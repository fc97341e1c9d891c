/* Prepares a layer of roads once. Then it finds those on a map, and sums their length by district.
 * Road 1 runs along the border, and half-open edges give it to the district east of it alone.
 *
 * It prints:
 *   on the map: road 0, cut to 2 vertices
 *   on the map: road 2, whole
 *   district 0: 12 km
 *   district 1: 14 km
 */
#include <math.h>
#include <simdclip/simdclip.h>
#include <stdio.h>

enum { DISTRICTS = 2, MOST_PIECES = 8, MOST_VERTICES = 32 };

static double vertices[MOST_VERTICES][2];
static int64_t offsets[MOST_PIECES + 1];
static size_t source[MOST_PIECES];
static uint64_t district[MOST_PIECES];
static const simdclip_polyline_output_f64 pieces = {.coordinates = vertices[0],
                                                    .vertex_capacity = MOST_VERTICES,
                                                    .offsets = offsets,
                                                    .capacity = MOST_PIECES,
                                                    .source = source,
                                                    .cell = district};

static simdclip_status list_roads_on_map(const simdclip_layer *roads, simdclip_result *result) {
    const simdclip_window map = {.xmin = 0, .ymin = 0, .xmax = 6, .ymax = 6};
    const simdclip_options options = {.whole_by_index = true};
    const simdclip_status status =
        simdclip_clip_layer_polylines_f64(&map, roads, &pieces, &options, result);
    for (size_t i = 0; status == SIMDCLIP_OK && i < result->count; i++) {
        const int length = (int)(offsets[i + 1] - offsets[i]);
        printf(length ? "on the map: road %d, cut to %d vertices\n"
                      : "on the map: road %d, whole\n",
               (int)source[i], length);
    }
    return status;
}

static simdclip_status sum_by_district(const simdclip_layer *roads, const simdclip_zones *districts,
                                       simdclip_result *result) {
    const simdclip_window window = {.shape = SIMDCLIP_ZONES, .zones = districts};
    const simdclip_options options = {.edges = SIMDCLIP_EDGES_HALF_OPEN};
    const simdclip_status status =
        simdclip_clip_layer_polylines_f64(&window, roads, &pieces, &options, result);
    double length[DISTRICTS] = {0};
    for (size_t piece = 0; status == SIMDCLIP_OK && piece < result->count; piece++) {
        for (int64_t i = offsets[piece] + 1; i < offsets[piece + 1]; i++) {
            length[district[piece]] +=
                hypot(vertices[i][0] - vertices[i - 1][0], vertices[i][1] - vertices[i - 1][1]);
        }
    }
    for (int i = 0; status == SIMDCLIP_OK && i < DISTRICTS; i++) {
        printf("district %d: %g km\n", i, length[i]);
    }
    return status;
}

int main(void) {
    /* The layer borrows these two arrays, so they must outlive it. */
    const double xy[] = {1, 5, 16, 5, 10, 1, 10, 9, 1, 1, 4, 1};
    const int64_t road_offsets[] = {0, 2, 4, 6};
    const simdclip_polylines_f64 lines = {
        .coordinates = xy, .vertex_count = 6, .offsets = road_offsets, .count = 3};

    /* With no offsets for the zones, each part is one. */
    const double corners[] = {0, 0, 10, 0, 10, 10, 0, 10, 10, 0, 20, 0, 20, 10, 10, 10};
    const int64_t ring_offsets[] = {0, 4, 8}, part_offsets[] = {0, 1, 2};
    const simdclip_rings rings = {corners, 8, ring_offsets, 2, part_offsets, DISTRICTS};

    simdclip_layer *roads = NULL;
    simdclip_zones *districts = NULL;
    simdclip_result result;
    const bool failed =
        simdclip_layer_from_polylines_f64(&lines, NULL, &roads, &result) ||
        simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &districts, &result) ||
        list_roads_on_map(roads, &result) || sum_by_district(roads, districts, &result);
    if (failed) {
        fprintf(stderr, "%s\n", result.message);
    }
    simdclip_zones_destroy(districts);
    simdclip_layer_destroy(roads);
    return failed;
}
