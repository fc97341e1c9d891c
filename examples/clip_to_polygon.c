/* Splits a road where it enters and leaves a park that has a pond, and carries its height along.
 *
 * It prints:
 *   outside: (-5 5 100) (0 5 105)
 *   inside: (0 5 105) (4 5 109)
 *   outside: (4 5 109) (5 5 110) (5 6 111)
 *   inside: (5 6 111) (5 9 114)
 */
#include <simdclip/simdclip.h>
#include <stdio.h>

enum { MOST_PIECES = 8, MOST_VERTICES = 32, DIMENSIONS = 3 };

static simdclip_status split_road(const simdclip_polygon *park, simdclip_result *result) {
    const double road[] = {-5, 5, 100, 5, 5, 110, 5, 9, 114};
    const int64_t road_offsets[] = {0, 3};
    const simdclip_polylines_f64 input = {.coordinates = road,
                                          .vertex_count = 3,
                                          .dimensions = DIMENSIONS,
                                          .offsets = road_offsets,
                                          .count = 1};

    double vertices[MOST_VERTICES][DIMENSIONS];
    int64_t offsets[MOST_PIECES + 1];
    uint8_t flags[MOST_PIECES];
    const simdclip_polyline_output_f64 output = {.coordinates = vertices[0],
                                                 .vertex_capacity = MOST_VERTICES,
                                                 .offsets = offsets,
                                                 .capacity = MOST_PIECES,
                                                 .flags = flags};

    const simdclip_window window = {.shape = SIMDCLIP_POLYGON, .polygon = park};
    const simdclip_options options = {.keep = SIMDCLIP_KEEP_BOTH};
    const simdclip_status status =
        simdclip_clip_polylines_f64(&window, &input, &output, &options, result);
    for (size_t piece = 0; status == SIMDCLIP_OK && piece < result->count; piece++) {
        printf("%s:", flags[piece] & SIMDCLIP_FLAG_OUTSIDE ? "outside" : "inside");
        for (int64_t i = offsets[piece]; i < offsets[piece + 1]; i++) {
            printf(" (%g %g %g)", vertices[i][0], vertices[i][1], vertices[i][2]);
        }
        printf("\n");
    }
    return status;
}

int main(void) {
    /* The second ring lies within the first, which makes it a hole. */
    const double corners[] = {0, 0, 10, 0, 10, 10, 0, 10, 4, 4, 6, 4, 6, 6, 4, 6};
    const int64_t ring_offsets[] = {0, 4, 8};
    const simdclip_rings rings = {
        .coordinates = corners, .vertex_count = 8, .ring_offsets = ring_offsets, .ring_count = 2};

    /* A polygon is prepared once, and then serves any number of calls and threads. */
    simdclip_polygon *park;
    simdclip_result result;
    simdclip_status status = simdclip_polygon_create(SIMDCLIP_F64, &rings, &park, &result);
    if (status == SIMDCLIP_OK) {
        status = split_road(park, &result);
    }
    simdclip_polygon_destroy(park);
    if (status != SIMDCLIP_OK) {
        fprintf(stderr, "%s\n", result.message);
    }
    return status != SIMDCLIP_OK;
}
