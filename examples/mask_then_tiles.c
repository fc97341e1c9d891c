/* Clips two fields to a triangular mask, and then cuts what is left into tiles. One answer holds
 * the pieces of both steps, and grows as needed.
 *
 * It prints:
 *   tile 0: area 64
 *   tile 1: area 32
 *   tile 2: area 14
 */
#include <simdclip/simdclip.h>
#include <stdio.h>

/* By the shoelace formula. Holes wind the other way than their shell, so they count against it. */
static double area_of(const simdclip_areas_f64 *areas, size_t piece) {
    double twice = 0;
    const int64_t past_ring = areas->part_offsets[areas->offsets[piece + 1]];
    for (int64_t ring = areas->part_offsets[areas->offsets[piece]]; ring < past_ring; ring++) {
        for (int64_t i = areas->ring_offsets[ring] + 1; i < areas->ring_offsets[ring + 1]; i++) {
            const double *to = areas->coordinates + 2 * i, *from = to - 2;
            twice += from[0] * to[1] - to[0] * from[1];
        }
    }
    return twice / 2;
}

int main(void) {
    const double corners[] = {2, 2, 18, 2, 18, 6, 2, 6, 2, 2, 2, 6, 18, 6, 18, 12, 2, 12, 2, 6};
    const simdclip_input fields = {SIMDCLIP_AREAS_F64,
                                   .areas_f64 = {.coordinates = corners,
                                                 .vertex_count = 10,
                                                 .ring_offsets = (const int64_t[]){0, 5, 10},
                                                 .ring_count = 2,
                                                 .part_offsets = (const int64_t[]){0, 1, 2},
                                                 .part_count = 2}};
    const simdclip_rings triangle = {.coordinates = (const double[]){0, 0, 20, 0, 0, 20},
                                     .vertex_count = 3,
                                     .ring_offsets = (const int64_t[]){0, 3},
                                     .ring_count = 1};
    const simdclip_axis axis = {.cell_count = 2, .origin = 0, .size = 10};

    simdclip_polygon *polygon = NULL;
    simdclip_grid *grid = NULL;
    simdclip_answer *answer = NULL;
    simdclip_result result;
    bool ok = simdclip_polygon_create(SIMDCLIP_F64, &triangle, &polygon, &result) == SIMDCLIP_OK &&
              simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, &result) == SIMDCLIP_OK &&
              simdclip_answer_create(NULL, &answer, &result) == SIMDCLIP_OK;

    /* The pieces of the first call are the input of the second, which replaces them. */
    const simdclip_window mask = {SIMDCLIP_POLYGON, .polygon = polygon};
    const simdclip_window tiles = {SIMDCLIP_GRID, .grid = grid};
    const simdclip_pieces *pieces = simdclip_answer_pieces(answer);
    ok = ok && simdclip_clip(&mask, &fields, answer, NULL, &result) == SIMDCLIP_OK &&
         simdclip_clip(&tiles, &pieces->geometry, answer, NULL, &result) == SIMDCLIP_OK;

    double area[4] = {0};
    for (size_t i = 0; i < pieces->count; i++) {
        area[pieces->cell[i]] += area_of(&pieces->geometry.areas_f64, i);
    }
    for (int tile = 0; tile < 4; tile++) {
        if (area[tile] > 0) {
            printf("tile %d: area %g\n", tile, area[tile]);
        }
    }
    if (!ok) {
        fprintf(stderr, "%s\n", result.message);
    }
    simdclip_answer_destroy(answer);
    simdclip_grid_destroy(grid);
    simdclip_polygon_destroy(polygon);
    return !ok;
}
