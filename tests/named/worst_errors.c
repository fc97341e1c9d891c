/* Prints the table of docs/algorithms.md: how far each named algorithm strays from `exact`. */
#include "checks.h"
#include "support/run.h"

#include <stdio.h>

enum { SEGMENTS = 1000000, COLUMNS_OF_ERRORS = 3 };

static scene make_scene(simdclip_shape shape, simdclip_type type, const double *centre) {
    if (shape == SIMDCLIP_RECT) {
        return rect_scene(type, centre[0] - 100, centre[1] - 75, centre[0] + 100, centre[1] + 75);
    }
    return shape == SIMDCLIP_POLYGON ? regular_polygon(type, 8, 150, centre)
                                     : volume_scene(type, shape);
}

static void print_rows(const char *job, simdclip_shape shape, bool infinite) {
    const bool solid = shape == SIMDCLIP_PYRAMID;
    const double origin[] = {0, 0, 0.875}, utm[] = {500000, 5000000, 0};
    const double screen[] = {960, 720, 0}, volume[] = {2, 2, 1.125};
    const size_t columns = solid ? 2 : COLUMNS_OF_ERRORS;
    scene scenes[COLUMNS_OF_ERRORS];
    answer inputs[COLUMNS_OF_ERRORS], exact[COLUMNS_OF_ERRORS];
    simdclip_options options = {.infinite = infinite};
    for (size_t i = 0; i < columns; i++) {
        const double *centre = i == 2 ? utm : origin;
        scenes[i] = make_scene(shape, i == 0 ? SIMDCLIP_F32 : SIMDCLIP_F64, centre);
        inputs[i] = segments_in_box(&scenes[i], centre, solid ? volume : screen, SEGMENTS);
        exact[i] = run_segments(&scenes[i], &inputs[i], &options, (call_style){0});
    }
    while (next_algorithm(&scenes[0], &options)) {
        printf("| %s | `%s` |", job, simdclip_algorithm_name(options.algorithm));
        for (size_t i = 0; i < columns; i++) {
            answer got = run_segments(&scenes[i], &inputs[i], &options, (call_style){0});
            size_t source;
            printf(" %.1e |", disagreement(&got, &exact[i], &source));
            free_answer(&got);
        }
        puts(solid ? " |" : "");
    }
    for (size_t i = 0; i < columns; i++) {
        free_answer(&exact[i]);
        free_answer(&inputs[i]);
        free_scene(&scenes[i]);
    }
}

int main(void) {
    puts("| job | algorithm | f32 | f64 | f64, UTM |\n|---|---|---|---|---|");
    print_rows("rectangle", SIMDCLIP_RECT, false);
    print_rows("infinite", SIMDCLIP_RECT, true);
    print_rows("convex", SIMDCLIP_POLYGON, false);
    print_rows("pyramid", SIMDCLIP_PYRAMID, false);
    return 0;
}
